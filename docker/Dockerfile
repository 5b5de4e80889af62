# From the repository's root: docker build -f docker/Dockerfile -t tileswarm .
ARG BASE=debian:bookworm-slim

FROM $BASE AS build
WORKDIR /src
# The packages first, so that a change to the source keeps this layer.
COPY tools/packages.sh tools/packages.txt tools/
RUN apt-get update && apt-get install -y --no-install-recommends make ca-certificates \
    && tools/packages.sh install build deb site
COPY . .
RUN npm_config_omit=dev make deb

FROM $BASE
COPY --from=build /src/build/tileswarm_*.deb /tmp/
RUN apt-get update && apt-get install -y --no-install-recommends /tmp/tileswarm_*.deb curl \
    && rm -rf /tmp/tileswarm_*.deb /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /var/lib/tileswarm --shell /usr/sbin/nologin tileswarm \
    && install -d -m 700 -o tileswarm -g tileswarm /var/lib/tileswarm
USER 10001
WORKDIR /var/lib/tileswarm
VOLUME /var/lib/tileswarm
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
    CMD ["curl", "--fail", "--silent", "--noproxy", "*", "http://127.0.0.1:8080/healthz"]
ENTRYPOINT ["tileswarm"]
CMD ["serve", "--host", "0.0.0.0", "--state", "/var/lib/tileswarm"]
