#include "input/units.h"
#include "fuzz.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    char *text = strndup((const char *)bytes, length);
    for (int quantity = HB_NUMBER; quantity <= HB_ANY_QUANTITY && text; quantity++) {
        hb_error error = {""};
        double value = NAN;
        require(!accepted(hb_parse_quantity(text, (hb_quantity)quantity, &value, &error), &error) ||
                isfinite(value));
        require(!accepted(hb_parse_unit(text, (hb_quantity)quantity, &value, &error), &error) ||
                value > 0);
    }
    free(text);
    return 0;
}
