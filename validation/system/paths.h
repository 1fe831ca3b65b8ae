/* File names and folders. Strings come from malloc, and are NULL if memory runs out. */
#ifndef HB_SYSTEM_PATHS_H
#define HB_SYSTEM_PATHS_H

#include <helmborn.h>

#include <stdbool.h>

__attribute__((format(printf, 1, 2))) char *hb_format(const char *format, ...);

/* `name` itself if it is absolute. */
char *hb_path_join(const char *directory, const char *name);

/* "." if the path has no folder. */
char *hb_path_directory(const char *path);

/* The last component without its extension. */
char *hb_path_stem(const char *path);

/* In any letter case. */
bool hb_path_ends_with(const char *path, const char *ending);

/* As mkdir -p. Fails with HB_WRITE_FAILED. */
hb_status hb_make_directories(const char *path, hb_error *error);

/* The folder for FFTW's wisdom, made if need be; NULL if there can be none. */
char *hb_cache_directory(void);

/* Whether both exist and are one file, under whatever names. */
bool hb_same_file(const char *path, const char *other);

/* The same, or one name in one folder: for files that are yet to be written. */
bool hb_same_place(const char *path, const char *other);

#endif
