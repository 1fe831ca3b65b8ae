#include "input/reader.h"
#include "scratch.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static hb_error error;

static hb_document *parse(const char *text)
{
    hb_document *document = NULL;
    assert_ok(hb_document_parse(text, "a.yaml", &document, &error), &error);
    return document;
}

static void assert_yaml(const hb_document *document, const char *expected)
{
    char *text = NULL;
    assert_ok(hb_node_to_yaml(document->root, &text, &error), &error);
    assert_string_equal(text, expected);
    free(text);
}

static void assert_refused(const char *text, const char *cause)
{
    hb_document *document = NULL;
    assert_int_equal(hb_document_parse(text, "a.yaml", &document, &error), HB_INVALID);
    assert_null(document);
    assert_contains(error.message, cause);
}

/* Writes Latin-1 text in code units of `width` bytes. */
static void write_wide(const char *latin, size_t width, bool big_endian, bool marked)
{
    unsigned char bytes[256] = {0};
    size_t used = 0;
    if (marked) {
        bytes[big_endian ? width - 1 : 0] = 0xFF;
        bytes[big_endian ? width - 2 : 1] = 0xFE;
        used = width;
    }
    for (; *latin; latin++, used += width) {
        bytes[used + (big_endian ? width - 1 : 0)] = (unsigned char)*latin;
    }
    write_bytes("saved.yaml", bytes, used);
}

static void assert_saved_file_is_clean(void)
{
    hb_document *document = NULL;
    assert_ok(hb_document_load("saved.yaml", &document, &error), &error);
    assert_string_equal(document->source, "a: 1\nb: 500 \u00B5m\n");
    assert_int_equal(hb_node_get(document->root, "b")->line, 2);
    hb_document_destroy(document);
}

static void every_encoding_reads_alike(void **state)
{
    (void)state;
    const char *const narrow[] = {"\uFEFFa: 1\r\nb: 500 \u00B5m\r\n", "a: 1\rb: 500 \xB5m\r",
                                  "a:\u00A01\nb: 500 \u00B5m\n\x1A", "a:\u00A01\nb: 500 \xB5m\n"};
    for (size_t i = 0; i < sizeof narrow / sizeof narrow[0]; i++) {
        write_text("saved.yaml", narrow[i]);
        assert_saved_file_is_clean();
    }
    for (int form = 0; form < 6; form++) {
        write_wide("a: 1\r\nb: 500 \xB5m\r\n", form < 4 ? 2 : 4, form % 2, form >= 2);
        assert_saved_file_is_clean();
    }
}

static void files_that_are_not_text_are_refused(void **state)
{
    (void)state;
    hb_document *document = NULL;
    write_bytes("saved.yaml", "\x89HDF\r\n\x1A\n\0\0", 10);
    assert_int_equal(hb_document_load("saved.yaml", &document, &error), HB_INVALID);
    assert_contains(error.message, "saved.yaml: is not a text file");
    write_bytes("saved.yaml", "\xFF\xFEz\0\n\0y", 7);
    assert_int_equal(hb_document_load("saved.yaml", &document, &error), HB_INVALID);
    assert_contains(error.message, "saved.yaml:2: is not valid UTF-16LE");
    assert_int_equal(truncate("saved.yaml", HB_DOCUMENT_MAX_BYTES + 1), 0);
    assert_int_equal(hb_document_load("saved.yaml", &document, &error), HB_INVALID);
    assert_contains(error.message, "larger than the limit");
    assert_int_equal(hb_document_load(".", &document, &error), HB_INVALID);
}

static void bad_yaml_names_its_line(void **state)
{
    (void)state;
    assert_refused("a: 1\nb: 2\na: 3\n", "a.yaml:3: duplicate key 'a', first given on line 1");
    assert_refused("a:\n\tb: 1\n", "indent with spaces");
    assert_refused("a: 1\nb: [1, 2\nc: 3\n", "from line 2");
    assert_refused("a: \"C:\\data\\x\"\n", "forward slashes");
    assert_refused("a: 1\n---\nb: 2\n", "a.yaml:3: a second YAML document");
    assert_refused("# nothing\n", "the file is empty");
    assert_refused("- 1\n", "key: value");
    assert_refused("a: &self [*self]\n", "no complete anchor");
}

static void limits_stop_deep_and_swelling_documents(void **state)
{
    (void)state;
    char text[2048] = "a: ";
    memset(text + 3, '[', 1000);
    assert_refused(text, "nested deeper");
    size_t used = (size_t)snprintf(text, sizeof text, "k0: &k0 [x, x, x, x]\n");
    for (int i = 1; i < 20; i++) {
        used += (size_t)snprintf(text + used, sizeof text - used,
                                 "k%d: &k%d [*k%d, *k%d, *k%d, *k%d]\n", i, i, i - 1, i - 1, i - 1,
                                 i - 1);
    }
    assert_refused(text, "with aliases expanded");
}

static void aliases_and_merges_expand(void **state)
{
    (void)state;
    hb_document *document = parse("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}\nc: *base\n---\n");
    assert_yaml(document, "{a: {x: 1, y: 2}, b: {y: 3, x: 1}, c: {x: 1, y: 2}}");
    hb_document_destroy(document);
}

static void overrides_change_only_the_copy(void **state)
{
    (void)state;
    hb_document *original = parse("grid: {spacing: 1 mm}\nsources: [{d: 1}, {d: 2}]\nold: 1\n");
    hb_document *copy = NULL;
    assert_ok(hb_document_copy(original, &copy, &error), &error);
    const char *const changes[] = {"sources.1.d=20 mm",
                                   "sources.2={d: [1, 2]}",
                                   "sources.0=null",
                                   "solver.layer.points = 8",
                                   "grid.points_per_wavelength=6",
                                   "old=null",
                                   "absent.key=null",
                                   "name='a: b'"};
    for (size_t i = 0; i < sizeof changes / sizeof changes[0]; i++) {
        assert_ok(hb_document_override(copy, changes[i], &error), &error);
    }
    const char *expected = "{grid: {points_per_wavelength: 6}, sources: [{d: 20 mm}, {d: [1, 2]}], "
                           "solver: {layer: {points: 8}}, name: \"a: b\"}";
    assert_yaml(copy, expected);
    assert_yaml(original, "{grid: {spacing: 1 mm}, sources: [{d: 1}, {d: 2}], old: 1}");
    hb_document_destroy(original);

    char *text = NULL;
    assert_ok(hb_document_text(copy, &text, &error), &error);
    hb_document *again = parse(text);
    assert_yaml(again, expected);
    free(text);
    hb_document_destroy(again);
    hb_document_destroy(copy);
}

static void bad_overrides_are_refused(void **state)
{
    (void)state;
    hb_document *document = parse("a: 1\nlist: [1]\n");
    const char *const rows[][2] = {{"a", "key.path=value"},      {"a=", "no value"},
                                   {"a.b=1", "single value"},    {"list.2=1", "no index"},
                                   {"list.first=1", "no index"}, {"=1", "empty key"},
                                   {"a=[1", "not valid YAML"}};
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        assert_int_equal(hb_document_override(document, rows[i][0], &error), HB_INVALID);
        assert_contains(error.message, rows[i][1]);
    }
    assert_yaml(document, "{a: 1, list: [1]}");
    hb_document_destroy(document);
}

static void a_reader_keeps_its_first_failure(void **state)
{
    (void)state;
    hb_document *document = parse("flag: Yes\nlist:\n  - 1e3\n  - {n: 2.5}\n");
    const hb_node *root = document->root;
    hb_reader reader = {.error = &error};
    assert_true(hb_read_flag(&reader, hb_node_get(root, "flag"), false));
    assert_int_equal(hb_read_count(&reader, hb_node_find(root, "list.0"), 7), 1000);
    assert_int_equal(hb_read_count(&reader, hb_node_find(root, "list.5"), 7), 7);
    assert_int_equal(reader.status, HB_OK);
    assert_int_equal(hb_read_count(&reader, hb_node_find(root, "list.1.n"), 7), 7);
    hb_require(&reader, root, "absent");
    assert_int_equal(reader.status, HB_INVALID);
    assert_contains(error.message, "a.yaml:4: list.1.n: expected a whole number");
    hb_document_destroy(document);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_reads_alike),
        cmocka_unit_test(files_that_are_not_text_are_refused),
        cmocka_unit_test(bad_yaml_names_its_line),
        cmocka_unit_test(limits_stop_deep_and_swelling_documents),
        cmocka_unit_test(aliases_and_merges_expand),
        cmocka_unit_test(overrides_change_only_the_copy),
        cmocka_unit_test(bad_overrides_are_refused),
        cmocka_unit_test(a_reader_keeps_its_first_failure),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
