#include "input/case_parts.h"
#include "input/words.h"

#include <math.h>
#include <string.h>

static double read_loss(hb_reader *reader, const hb_node *node)
{
    const double loss = hb_read_quantity(reader, node, HB_ABSORPTION, 0);
    if (node && loss < 0) {
        hb_reject(reader, node, "must not be negative, but is %s", node->text);
    }
    return loss;
}

/* In Np/m at the case's frequency. */
static double read_absorption(hb_case_builder *build, const hb_node *node)
{
    hb_reader *reader = build->reader;
    if (!node || node->kind != HB_NODE_MAP) {
        return read_loss(reader, node);
    }
    hb_check_keys(reader, node, HB_WORDS("coefficient", "at", "power"));
    const double coefficient = read_loss(reader, hb_require(reader, node, "coefficient"));
    const double at = hb_read_positive(reader, hb_require(reader, node, "at"), HB_FREQUENCY, 1);
    const double power = hb_read_quantity(reader, hb_require(reader, node, "power"), HB_NUMBER, 0);
    const double absorption = coefficient * pow(build->frequency / at, power);
    if (!isfinite(absorption)) {
        hb_reject(reader, node, "the power law overflows at the case's frequency");
    }
    return absorption;
}

static hb_material read_properties(hb_case_builder *build, const hb_node *node)
{
    hb_reader *reader = build->reader;
    hb_check_keys(reader, node, HB_WORDS("sound_speed", "density", "absorption"));
    hb_material material;
    material.sound_speed =
        hb_read_positive(reader, hb_require(reader, node, "sound_speed"), HB_SPEED, 1);
    material.density = hb_read_positive(reader, hb_require(reader, node, "density"), HB_DENSITY, 1);
    material.absorption = read_absorption(build, hb_node_get(node, "absorption"));
    return material;
}

void hb_check_materials(hb_case_builder *build)
{
    const hb_node *materials = hb_node_get(build->root, "materials");
    if (materials && materials->kind != HB_NODE_MAP) {
        hb_reject(build->reader, materials, "expected names, each with its properties");
    }
    for (size_t i = 0; materials && i < materials->count; i++) {
        read_properties(build, materials->items[i]);
    }
}

hb_material hb_read_material(hb_case_builder *build, const hb_node *node)
{
    if (!node || !node->text || build->reader->status != HB_OK) {
        return read_properties(build, node);
    }
    const hb_node *materials = hb_node_get(build->root, "materials");
    const hb_node *named = hb_node_get(materials, node->text);
    if (!named) {
        const char *names[HB_DOCUMENT_MAX_KEYS + 1] = {0};
        for (size_t i = 0; materials && i < materials->count && i < HB_DOCUMENT_MAX_KEYS; i++) {
            names[i] = materials->items[i]->key;
        }
        hb_reject(build->reader, node, "unknown material '%s'; %s", node->text,
                  hb_suggest(node->text, names).text);
    }
    return read_properties(build, named);
}
