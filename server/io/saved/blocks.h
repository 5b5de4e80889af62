/*
 * A container of compressed blocks that tells a cut file from a damaged one.
 *
 *   file    = magic (8 bytes), guarded(version), block..., an empty block
 *   block   = guarded(size), a zstd frame of that size, checksum (8 bytes)
 *   guarded = a 4-byte number, then its complement
 *
 * Numbers are little-endian. A checksum is the XXH64 of its frame, seeded with the checksum before
 * it, or 0, so blocks cannot be dropped or swapped unnoticed.
 */
#ifndef TS_IO_SAVED_BLOCKS_H
#define TS_IO_SAVED_BLOCKS_H

#include "io/file.h"

typedef struct ts_block_format {
    const char *noun;  /* what errors call such a file */
    const char *magic; /* 8 bytes */
    uint32_t version;  /* the one written, and the newest that is read */
} ts_block_format;

/* Failed writes show on the stream. */
typedef struct ts_block_writer {
    FILE *stream;
    uint64_t checksum;
} ts_block_writer;

ts_block_writer ts_blocks_begin(const ts_block_format *format, FILE *stream);
bool ts_blocks_put(ts_block_writer *writer, const void *data, size_t size, ts_error *error);
void ts_blocks_end(ts_block_writer *writer);

/* A place in borrowed bytes. A copy reads on from the same place. */
typedef struct ts_block_reader {
    const ts_block_format *format;
    const uint8_t *at, *end;
    const uint8_t *mapping; /* if they are a mapped file: its start. What is read is let go. */
} ts_block_reader;

/* Verifies the whole file before any of it is used. */
bool ts_blocks_open(ts_block_reader *reader, const ts_block_format *format, const void *data,
                    size_t size, ts_error *error);

/* The same for the bytes of ts_file_map. */
bool ts_blocks_open_mapped(ts_block_reader *reader, const ts_block_format *format, ts_bytes file,
                           ts_error *error);

/* The same for a file that grows, and so may end anywhere. Its whole blocks are those up to
 * `reader->end`. */
bool ts_blocks_open_log(ts_block_reader *reader, const ts_block_format *format, const void *data,
                        size_t size, bool *is_cut, ts_error *error);

/* Unpacks the next block, of at most `limit` bytes, and adds a NUL that `size` does not count. */
bool ts_blocks_next(ts_block_reader *reader, size_t limit, ts_bytes *block, ts_error *error);

/* Reports contents that the checksums passed but that make no sense. Returns false. */
bool ts_blocks_damaged(const ts_block_reader *reader, const char *what, ts_error *error);

#endif
