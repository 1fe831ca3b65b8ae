/* The header of an array's CSV file: which cell holds what, and in which unit. */
#ifndef HB_INPUT_ELEMENT_COLUMNS_H
#define HB_INPUT_ELEMENT_COLUMNS_H

#include "input/csv.h"
#include "input/units.h"

enum {
    HB_COLUMN_NORMAL = 3,
    HB_COLUMN_DIAMETER = 6,
    HB_COLUMN_AMPLITUDE,
    HB_COLUMN_PHASE,
    HB_COLUMNS
};

typedef struct {
    const char *name;
    hb_quantity quantity;
    bool present;
    size_t cell;
    char unit[HB_CSV_CELL_ROOM]; /* empty if the header gives none */
} hb_column;

typedef struct {
    hb_column columns[HB_COLUMNS];
    size_t cell_count;
} hb_header;

/* Passes over any title, sets the delimiter, and reads the header with any row of units beneath it.
 * `row` is scratch; after a failure its line is the one at fault. */
hb_status hb_read_header(hb_csv *csv, int dimension, hb_csv_row *row, hb_header *header,
                         hb_error *notice, hb_error *error);

#endif
