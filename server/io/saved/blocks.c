#include "io/saved/blocks.h"

#include "platform/files.h"
#include "runtime/error.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>
#include <zstd.h>

enum {
    WORD = 8,  /* bytes in the magic, in a guarded number and in a checksum */
    LEVEL = 1, /* the low bytes of a double are noise, so more effort gains little */
};

/* ---- Writing --------------------------------------------------------------------------------- */

static void put_word(FILE *stream, uint64_t word)
{
    word = htole64(word);
    (void)fwrite(&word, WORD, 1, stream);
}

static uint64_t guarded(uint32_t number)
{
    return (uint64_t)(uint32_t)~number << 32 | number;
}

static void put_frame(ts_block_writer *writer, const void *frame, size_t size)
{
    writer->checksum = XXH64(frame, size, writer->checksum);
    put_word(writer->stream, guarded((uint32_t)size));
    (void)fwrite(frame, 1, size, writer->stream);
    put_word(writer->stream, writer->checksum);
}

ts_block_writer ts_blocks_begin(const ts_block_format *format, FILE *stream)
{
    (void)fwrite(format->magic, WORD, 1, stream);
    put_word(stream, guarded(format->version));
    return (ts_block_writer){.stream = stream};
}

bool ts_blocks_put(ts_block_writer *writer, const void *data, size_t size, ts_error *error)
{
    size_t room = ZSTD_compressBound(size);
    void *frame = malloc(room);
    size_t packed = frame ? ZSTD_compress(frame, room, data, size, LEVEL) : 0;
    bool made = frame && !ZSTD_isError(packed);
    if (made)
        put_frame(writer, frame, packed);
    free(frame);
    return made || ts_out_of_memory(error);
}

void ts_blocks_end(ts_block_writer *writer)
{
    put_frame(writer, "", 0);
}

/* ---- Reading --------------------------------------------------------------------------------- */

bool ts_blocks_damaged(const ts_block_reader *reader, const char *what, ts_error *error)
{
    return ts_fail(error, TS_BAD_INPUT, "the %s is damaged: %s", reader->format->noun, what);
}

static bool need(const ts_block_reader *reader, uint64_t size, ts_error *error)
{
    return (size_t)(reader->end - reader->at) >= size ||
           ts_fail(error, TS_BAD_INPUT, "the %s is cut short: its end is missing",
                   reader->format->noun);
}

static uint64_t take_word(ts_block_reader *reader)
{
    uint64_t word = 0;
    memcpy(&word, reader->at, WORD);
    reader->at += WORD;
    return le64toh(word);
}

static bool take_guarded(ts_block_reader *reader, uint32_t *number, ts_error *error)
{
    if (!need(reader, WORD, error))
        return false;
    uint64_t word = take_word(reader);
    *number = (uint32_t)word;
    return word == guarded(*number) || ts_blocks_damaged(reader, "a header is corrupt", error);
}

static bool take_preamble(ts_block_reader *reader, size_t size, ts_error *error)
{
    const ts_block_format *format = reader->format;
    int wrong = 0;
    for (size_t i = 0; i < size && i < WORD; i++)
        wrong += reader->at[i] != (uint8_t)format->magic[i];
    if (wrong == 1 && size >= WORD)
        return ts_blocks_damaged(reader, "its signature is corrupt", error);
    if (wrong > 0)
        return ts_fail(error, TS_BAD_INPUT, "this is not a Tileswarm %s, or its start is damaged",
                       format->noun);
    if (!need(reader, WORD, error))
        return false;
    reader->at += WORD;

    uint32_t version = 0;
    return take_guarded(reader, &version, error) &&
           ((version >= 1 && version <= format->version) ||
            ts_fail(error, TS_BAD_INPUT,
                    "the %s has format version %u, but Tileswarm " TS_VERSION
                    " reads only up to version %u; use a newer Tileswarm",
                    format->noun, version, format->version));
}

/* Reading a page also brings back some of those before it. */
static void let_go(const ts_block_reader *reader, size_t size)
{
    const size_t most_before = 2 << 20;
    if (!reader->mapping)
        return;
    size_t before = (size_t)(reader->at - reader->mapping);
    before = before < most_before ? before : most_before;
    ts_mapping_forget(reader->at - before, before + size);
}

/* Moves past one block. `checksum` is that of the block before, and then its own. */
static bool verify_block(ts_block_reader *reader, uint64_t *checksum, uint32_t *size,
                         ts_error *error)
{
    if (!take_guarded(reader, size, error) || !need(reader, (uint64_t)*size + WORD, error))
        return false;
    *checksum = XXH64(reader->at, *size, *checksum);
    let_go(reader, *size);
    reader->at += *size;
    return take_word(reader) == *checksum ||
           ts_blocks_damaged(reader, "a checksum does not match", error);
}

static bool verify_end(const ts_block_reader *reader, ts_error *error)
{
    return reader->at == reader->end || ts_blocks_damaged(reader, "bytes follow its end", error);
}

static bool verify_blocks(ts_block_reader reader, ts_error *error)
{
    uint64_t checksum = 0;
    uint32_t size = 0;
    do {
        if (!verify_block(&reader, &checksum, &size, error))
            return false;
    } while (size > 0);
    return verify_end(&reader, error);
}

static bool begin_reading(ts_block_reader *reader, const ts_block_format *format, const void *data,
                          size_t size, ts_error *error)
{
    if (size == 0) {
        ts_fail(error, TS_BAD_INPUT, "the %s is cut short: it is empty", format->noun);
        return false;
    }
    *reader = (ts_block_reader){format, data, (const uint8_t *)data + size, NULL};
    return take_preamble(reader, size, error);
}

bool ts_blocks_open(ts_block_reader *reader, const ts_block_format *format, const void *data,
                    size_t size, ts_error *error)
{
    return begin_reading(reader, format, data, size, error) && verify_blocks(*reader, error);
}

bool ts_blocks_open_mapped(ts_block_reader *reader, const ts_block_format *format, ts_bytes file,
                           ts_error *error)
{
    if (!begin_reading(reader, format, file.data, file.size, error))
        return false;
    reader->mapping = (const uint8_t *)file.data;
    return verify_blocks(*reader, error);
}

/* Whether the file ends within the next block. */
static bool ends_in_block(ts_block_reader reader)
{
    if (reader.end - reader.at < WORD)
        return true;
    uint64_t word = take_word(&reader);
    return word == guarded((uint32_t)word) &&
           (size_t)(reader.end - reader.at) < (uint64_t)(uint32_t)word + WORD;
}

bool ts_blocks_open_log(ts_block_reader *reader, const ts_block_format *format, const void *data,
                        size_t size, bool *is_cut, ts_error *error)
{
    if (!begin_reading(reader, format, data, size, error))
        return false;
    ts_block_reader scan = *reader;
    uint64_t checksum = 0;
    for (uint32_t packed = 1; packed > 0;) {
        reader->end = scan.at;
        *is_cut = ends_in_block(scan);
        if (*is_cut)
            return true;
        if (!verify_block(&scan, &checksum, &packed, error))
            return false;
    }
    return verify_end(&scan, error);
}

bool ts_blocks_next(ts_block_reader *reader, size_t limit, ts_bytes *block, ts_error *error)
{
    *block = (ts_bytes){0};
    ts_block_reader frame = *reader;
    size_t packed = (uint32_t)take_word(&frame);
    if (packed == 0)
        return ts_blocks_damaged(reader, "a block is missing", error);
    reader->at = frame.at + packed + WORD;

    /* zstd's answers for "unknown" and "error" are above any limit. */
    unsigned long long size = ZSTD_getFrameContentSize(frame.at, packed);
    if (size > limit)
        return ts_blocks_damaged(reader, "a block is too large", error);
    char *data = malloc(size + 1);
    if (!data)
        return ts_out_of_memory(error);
    if (ZSTD_decompress(data, size, frame.at, packed) != size) {
        free(data);
        return ts_blocks_damaged(reader, "a block cannot be unpacked", error);
    }
    let_go(&frame, packed);
    data[size] = '\0';
    *block = (ts_bytes){data, size};
    return true;
}
