#include "input/reader.h"
#include "input/units.h"
#include "input/words.h"
#include "scratch.h"

#include <math.h>

static void spellings_give_si_values(void **state)
{
    (void)state;
    const struct {
        const char *text;
        hb_quantity quantity;
        double value;
    } rows[] = {
        {"0.5MHz", HB_FREQUENCY, 5e5},
        {"500 KHZ", HB_FREQUENCY, 5e5},
        {" 5E+05 ", HB_FREQUENCY, 5e5},
        {"500 \u00B5m", HB_LENGTH, 5e-4},
        {"500\u202F\u03BCm", HB_LENGTH, 5e-4},
        {"\u221235 mm", HB_LENGTH, -0.035},
        {".5cm", HB_LENGTH, 0.005},
        {"1850 kg/m^3", HB_DENSITY, 1850},
        {"1850 kg/m\u00B3", HB_DENSITY, 1850},
        {"1850 kg\u00B7m\u207B\u00B3", HB_DENSITY, 1850},
        {"1.85 g/cm3", HB_DENSITY, 1850},
        {"1.5 mm/us", HB_SPEED, 1500},
        {"1500 m / s", HB_SPEED, 1500},
        {"0.06 MPa", HB_PRESSURE, 6e4},
        {"4 dB/cm", HB_ABSORPTION, 46.051701859880914},
        {"400 db/m", HB_ABSORPTION, 46.051701859880914},
        {"4 Np/m", HB_ABSORPTION, 4},
        {"0", HB_ABSORPTION, 0},
        {"90 deg", HB_ANGLE, M_PI / 2},
        {"90\u00B0", HB_ANGLE, M_PI / 2},
        {"1.5 %", HB_FRACTION, 0.015},
        {"2 kPa", HB_ANY_QUANTITY, 2000},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        hb_error error;
        double value = NAN;
        assert_ok(hb_parse_quantity(rows[i].text, rows[i].quantity, &value, &error), &error);
        assert_below(fabs(value - rows[i].value), 1e-15 * fabs(rows[i].value) + 1e-300);
    }
}

static void millimetres_equal_metres_to_the_bit(void **state)
{
    (void)state;
    double value = 0;
    assert_int_equal(hb_parse_quantity("36.5 mm", HB_LENGTH, &value, NULL), HB_OK);
    assert_true(value == 0.0365);
}

static void doubtful_text_is_refused(void **state)
{
    (void)state;
    const struct {
        const char *text;
        hb_quantity quantity;
        const char *cause;
    } rows[] = {
        {"4", HB_ABSORPTION, "with its unit"},  {"8 dB/cm/MHz", HB_ABSORPTION, "power law"},
        {"0,5 mm", HB_LENGTH, "decimal point"}, {"1,500", HB_SPEED, "decimal point"},
        {"1 500", HB_SPEED, "a speed"},         {"5 kHz", HB_LENGTH, "a length"},
        {"1 mHz", HB_FREQUENCY, "a frequency"}, {"1 mPa", HB_PRESSURE, "a pressure"},
        {"nan", HB_NUMBER, "number"},           {"-inf", HB_NUMBER, "number"},
        {"0x10", HB_NUMBER, "number"},          {"", HB_NUMBER, "number"},
        {"mm", HB_LENGTH, "a length"},          {"1e999", HB_NUMBER, "too large"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        hb_error error;
        double value = 0;
        assert_int_equal(hb_parse_quantity(rows[i].text, rows[i].quantity, &value, &error),
                         HB_INVALID);
        assert_contains(error.message, rows[i].cause);
    }
}

static void near_words_are_suggested(void **state)
{
    (void)state;
    const char *const *words = HB_WORDS("center", "radius", "sound_speed");
    assert_string_equal(hb_suggest("centre", words).text, "did you mean 'center'?");
    assert_string_equal(hb_suggest("Sound Speed", words).text, "did you mean 'sound_speed'?");
    assert_string_equal(hb_suggest("speed", words).text, "did you mean 'sound_speed'?");
    assert_string_equal(hb_suggest("colour", words).text,
                        "expected one of: center, radius, sound_speed");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_give_si_values),
        cmocka_unit_test(millimetres_equal_metres_to_the_bit),
        cmocka_unit_test(doubtful_text_is_refused),
        cmocka_unit_test(near_words_are_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
