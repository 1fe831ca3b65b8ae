#include "input/elements.h"
#include "fuzz.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const char *path = as_file(bytes, length);
    for (int dimension = 2; dimension <= 3; dimension++) {
        hb_error notice, error = {""};
        hb_elements elements;
        const bool read =
            accepted(hb_elements_read(path, dimension, &elements, &notice, &error), &error);
        require(read == (elements.count > 0));
        for (size_t i = 0; i < elements.count; i++) {
            const hb_element *element = &elements.items[i];
            require(element->diameter > 0 && isfinite(element->phase) &&
                    isfinite(element->position[0]));
        }
        free(elements.items);
    }
    return 0;
}
