"""The link to a world's page, from wherever the notebook runs."""

import html
import importlib.util
import os
import warnings

from ._errors import InputError
from ._requests import in_notebook

# Hosted notebooks that pass no port on to the browser, by a variable that each sets.
_SEALED = {
    "COLAB_RELEASE_TAG": "Google Colab",
    "KAGGLE_KERNEL_RUN_TYPE": "Kaggle",
    "DATABRICKS_RUNTIME_VERSION": "Databricks",
}


class Page(str):
    """A link that a notebook shows as the page."""

    _height: int
    _advice: str

    def _repr_html_(self) -> str:
        link = html.escape(self)
        return (
            f'<iframe src="{link}" title="Tileswarm" width="100%" height="{self._height}" '
            'style="border: 0" allow="fullscreen; clipboard-write"></iframe>'
            f'<a href="{link}" target="_blank" rel="noreferrer">Open in a new tab</a>. '
            f"<small>{html.escape(self._advice)}</small>"
        )


def proxy_base(proxy: str | bool | None) -> str | None:
    """The address of the Jupyter server whose proxy is to be used, if any."""
    if isinstance(proxy, str):
        if not proxy.startswith(("/", "http://", "https://")):
            raise InputError(f'proxy must be the address of Jupyter, such as "/", not "{proxy}"')
        return proxy.rstrip("/")
    hub = os.environ.get("JUPYTERHUB_SERVICE_PREFIX")
    return (hub or "/").rstrip("/") if proxy or (proxy is None and hub) else None


def _warn_if_out_of_reach(base: str | None) -> None:
    sealed = [name for variable, name in _SEALED.items() if variable in os.environ]
    if base is None and sealed:
        sentence = f"{sealed[0]} does not let a browser reach the page; use world.plot() there"
    elif base is not None and not importlib.util.find_spec("jupyter_server_proxy"):
        sentence = (
            "the page needs jupyter-server-proxy, which this Python lacks; unless Jupyter itself "
            "has it, install it there and restart the server, or use world.plot()"
        )
    else:
        return
    warnings.warn(sentence, stacklevel=4)


def link_to(address: str, token: str, base: str | None, height: int) -> Page:
    port = address.rpartition(":")[2]
    if base is None:
        page = Page(f"http://{address}/?token={token}")
        page._advice = (
            "If the page does not appear, the notebook runs on another machine. Use "
            f"show(proxy=True) with jupyter-server-proxy, or ssh -L {port}:{address}."
        )
    else:
        page = Page(f"{base}/proxy/{port}/?token={token}")
        page._advice = "An error 404 in its place means that Jupyter lacks jupyter-server-proxy."
    page._height = height
    _warn_if_out_of_reach(base)
    if not in_notebook():
        print(page, flush=True)
    return page
