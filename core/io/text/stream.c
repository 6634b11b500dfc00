#include "core/io/text/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "core/util/memory.h"
#include "core/util/output.h"

enum {
    CHUNK = 1 << 16,             /* bytes: few calls to the system, and still within the cache */
    GZIP_WINDOW = 16 + MAX_WBITS /* adding 16 makes zlib expect a gzip header */
};

/* Graphs shrink about tenfold, so a large file that expands MAX_RATIO times is stopped early. */
enum { MAX_INFLATED_GIB = 4, ANY_RATIO_MIB = 128, MAX_RATIO = 200 };

struct Stream {
    int descriptor;
    bool owned, drained;
    bool gzip, in_member;
    uint64_t raw_total, inflated_total;
    z_stream zlib; /* next_in and avail_in track `raw` for a plain file too */
    unsigned char raw[CHUNK];
};

static cb_status refill(Stream *stream, cb_error *error) {
    size_t filled = 0;
    while (filled < CHUNK && !stream->drained) {
        ssize_t count = read(stream->descriptor, stream->raw + filled, CHUNK - filled);
        if (count < 0 && errno != EINTR)
            return FAIL(error, CB_ERR_IO, "cannot read: %s", strerror(errno));
        stream->drained = count == 0;
        filled += count > 0 ? (size_t)count : 0;
    }
    stream->zlib.next_in = stream->raw;
    stream->zlib.avail_in = (uInt)filled;
    stream->raw_total += filled;
    return CB_OK;
}

static bool begins_with(const Stream *stream, const char *magic) {
    return stream->zlib.avail_in >= strlen(magic) && memcmp(stream->raw, magic, strlen(magic)) == 0;
}

static cb_status identify(Stream *stream, cb_error *error) {
    static const char *const unsupported[][2] = {
        {"\3757zXZ", "xz data; pipe it through xzcat"},
        {"\x28\xb5\x2f\xfd", "zstd data; pipe it through zstdcat"},
        {"PK\3\4", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
        {"\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV"}};
    /* A label can spell this signature, but no text has a NUL. */
    if (begins_with(stream, "BZh") && memchr(stream->raw, 0, stream->zlib.avail_in))
        return FAIL(error, CB_ERR_INPUT,
                    "expected text or gzip, found bzip2 data; pipe it through bzcat");
    for (size_t i = 0; i < COUNT_OF(unsupported); i++)
        if (begins_with(stream, unsupported[i][0]))
            return FAIL(error, CB_ERR_INPUT, "expected text or gzip, found %s", unsupported[i][1]);
    if (!begins_with(stream, "\x1f\x8b"))
        return CB_OK;
    stream->gzip = inflateInit2(&stream->zlib, GZIP_WINDOW) == Z_OK;
    return stream->gzip ? CB_OK : out_of_memory(error);
}

static cb_status open_descriptor(Stream *stream, const char *path, cb_error *error) {
    output_protect(path);
    bool standard = strcmp(path, "-") == 0;
    stream->descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    stream->owned = !standard && stream->descriptor >= 0;
    struct stat about;
    if (stream->descriptor < 0 || fstat(stream->descriptor, &about) != 0)
        return FAIL(error, CB_ERR_INPUT, "cannot open: %s", strerror(errno));
    if (S_ISDIR(about.st_mode))
        return FAIL(error, CB_ERR_INPUT, "expected a file, found a folder");
    return CB_OK;
}

cb_status stream_open(const char *path, Stream **stream, cb_error *error) {
    *stream = calloc(1, sizeof **stream);
    if (!*stream)
        return out_of_memory(error);
    cb_status status = open_descriptor(*stream, path, error);
    if (status == CB_OK)
        status = refill(*stream, error);
    if (status == CB_OK)
        status = identify(*stream, error);
    if (status != CB_OK) {
        stream_close(*stream);
        *stream = NULL;
    }
    return status;
}

static cb_status check_inflated_size(const Stream *stream, cb_error *error) {
    uint64_t size = stream->inflated_total;
    if (size > (uint64_t)MAX_INFLATED_GIB << 30)
        return FAIL(error, CB_ERR_INPUT, "the decompressed size is past the limit of %d GiB",
                    MAX_INFLATED_GIB);
    if (size > (uint64_t)ANY_RATIO_MIB << 20 && size / MAX_RATIO > stream->raw_total)
        return FAIL(error, CB_ERR_INPUT,
                    "the decompressed size is past the limit of %d MiB for data that expands over "
                    "%d times; if that is meant, pipe it through zcat",
                    ANY_RATIO_MIB, MAX_RATIO);
    return CB_OK;
}

/* A file may hold several gzip members end to end, as bgzip writes them, and then padding. */
static cb_status inflate_some(Stream *stream, cb_error *error) {
    z_stream *zlib = &stream->zlib;
    if (!stream->in_member && *zlib->next_in == 0) {
        zlib->next_in++;
        zlib->avail_in--;
        return CB_OK;
    }
    uInt room = zlib->avail_out;
    int result = inflate(zlib, Z_NO_FLUSH);
    stream->inflated_total += room - zlib->avail_out;
    stream->in_member = result != Z_STREAM_END;
    if (result == Z_STREAM_END)
        result = inflateReset(zlib);
    if (result == Z_MEM_ERROR)
        return out_of_memory(error);
    if (result != Z_OK)
        return FAIL(error, CB_ERR_INPUT, "the gzip data is damaged: %s",
                    zlib->msg ? zlib->msg : "no progress");
    return check_inflated_size(stream, error);
}

static void copy_some(z_stream *zlib) {
    uInt count = zlib->avail_in < zlib->avail_out ? zlib->avail_in : zlib->avail_out;
    memcpy(zlib->next_out, zlib->next_in, count);
    zlib->next_in += count;
    zlib->avail_in -= count;
    zlib->next_out += count;
    zlib->avail_out -= count;
}

cb_status stream_read(Stream *stream, char *bytes, size_t room, size_t *count, cb_error *error) {
    z_stream *zlib = &stream->zlib;
    zlib->next_out = (Bytef *)bytes;
    zlib->avail_out = (uInt)room;
    cb_status status = CB_OK;
    while (status == CB_OK && zlib->avail_out > 0 && (zlib->avail_in > 0 || !stream->drained)) {
        if (zlib->avail_in == 0)
            status = refill(stream, error);
        else if (stream->gzip)
            status = inflate_some(stream, error);
        else
            copy_some(zlib);
    }
    *count = room - zlib->avail_out;
    if (status == CB_OK && *count < room && stream->in_member)
        return FAIL(error, CB_ERR_INPUT, "the gzip data is truncated");
    return status;
}

void stream_close(Stream *stream) {
    if (!stream)
        return;
    if (stream->gzip)
        inflateEnd(&stream->zlib);
    if (stream->owned)
        close(stream->descriptor);
    free(stream);
}
