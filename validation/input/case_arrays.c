/* The arrays that a case takes from other files. */
#include "input/case_parts.h"
#include "system/paths.h"

#include <status.h>
#include <stdlib.h>
#include <unistd.h>

/* NULL unless the file is there, as named or with the separators of Windows. */
static char *existing_path(const char *directory, const char *name)
{
    char *path = directory ? hb_path_join(directory, name) : NULL;
    if (!path || access(path, F_OK) == 0) {
        return path;
    }
    for (char *slash = strchr(path, '\\'); slash; slash = strchr(slash, '\\')) {
        *slash = '/';
    }
    if (access(path, F_OK) == 0) {
        return path;
    }
    free(path);
    return NULL;
}

hb_status hb_find_data_file(const hb_node *name, const char *data_directory, char **path,
                            bool *missing, hb_error *error)
{
    *path = NULL;
    if (missing) {
        *missing = false;
    }
    if (!name->text || !name->text[0]) {
        return hb_node_fail(name, error, "expected a file's name");
    }
    const bool from_home = strncmp(name->text, "~/", 2) == 0;
    char *folder = hb_path_directory(name->file);
    *path = from_home ? existing_path(getenv("HOME"), name->text + 2)
                      : existing_path(folder, name->text);
    free(folder);
    if (!*path) {
        *path = existing_path(data_directory, name->text);
    }
    if (*path) {
        return HB_OK;
    }
    if (missing) {
        *missing = true;
    }
    if (from_home || name->text[0] == '/') {
        return hb_node_fail(name, error, "'%s' was not found", name->text);
    }
    return hb_node_fail(name, error, "'%s' was not found beside the case%s%s", name->text,
                        data_directory ? " or in " : "; name its folder with ",
                        data_directory ? data_directory : "--data or HELMBORN_DATA");
}

/* Hands the path and the data to the case, or frees both. */
static hb_status keep(hb_case *loaded, char *path, hb_volume *array, hb_error *error)
{
    void **arrays = reallocarray(loaded->arrays, loaded->array_count + 1, sizeof(void *));
    loaded->arrays = arrays ? arrays : loaded->arrays;
    char **files = reallocarray(loaded->data_files, loaded->data_file_count + 1, sizeof(char *));
    loaded->data_files = files ? files : loaded->data_files;
    if (!arrays || !files) {
        free(path);
        hb_volume_release(array);
        return hb_fail(error, HB_NO_MEMORY, "out of memory");
    }
    arrays[loaded->array_count++] = array->data;
    files[loaded->data_file_count++] = path;
    loaded->array_bytes += hb_volume_count(array) * hb_volume_stride(array);
    return HB_OK;
}

static void take_slice(hb_reader *reader, const hb_node *slice, hb_volume *array)
{
    hb_check_keys(reader, slice, HB_WORDS("axis", "index"));
    const int axis =
        hb_read_choice(reader, hb_require(reader, slice, "axis"), HB_WORDS("x", "y", "z"), 0);
    const size_t index = hb_read_count(reader, hb_require(reader, slice, "index"), 0);
    if (reader->status == HB_OK) {
        hb_blame(reader, slice, hb_volume_slice(array, axis, index, reader->error));
    }
}

hb_volume hb_load_array(hb_case_builder *build, const hb_node *owner, const hb_node *dataset,
                        hb_volume_form form)
{
    hb_reader *reader = build->reader;
    hb_volume array = {0};
    const hb_node *file = hb_require(reader, owner, "file"), *slice = hb_node_get(owner, "slice");
    const char *name = hb_read_text(reader, dataset, NULL);
    if (!name || !file || reader->status != HB_OK) {
        return array;
    }
    char *path = NULL;
    reader->status = hb_find_data_file(file, build->loaded->data_directory, &path,
                                       &build->data_missing, reader->error);
    if (reader->status == HB_OK) {
        hb_blame(reader, dataset, hb_volume_read(path, name, form, &array, reader->error));
    }
    if (slice) {
        take_slice(reader, slice, &array);
    }
    if (reader->status == HB_OK) {
        reader->status = keep(build->loaded, path, &array, reader->error);
    } else {
        free(path);
        hb_volume_release(&array);
    }
    return array;
}

void hb_check_array_shape(hb_case_builder *build, const hb_node *dataset, const hb_volume *array,
                          const size_t points[3], const char *whose)
{
    hb_error cause;
    if (array->data && hb_volume_check_shape(array, points, whose, &cause) != HB_OK) {
        hb_reject(build->reader, dataset, "dataset '%s' of %s %s", dataset->text,
                  hb_node_get(dataset->parent, "file")->text, cause.message);
    }
}
