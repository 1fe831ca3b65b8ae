/* The engine's functions are linked under one name for each precision. */
#ifndef HB_NAMES_H
#define HB_NAMES_H

#define allocate_reals NAME(allocate_reals)
#define derivative_row NAME(derivative_row)
#define derive_along NAME(derive_along)
#define divide_row NAME(divide_row)
#define iterate_once NAME(iterate_once)
#define load_medium NAME(load_medium)
#define load_sources NAME(load_sources)
#define prepare_axes NAME(prepare_axes)
#define propagate_to_ends NAME(propagate_to_ends)
#define propagation_bytes NAME(propagation_bytes)
#define read_box NAME(read_box)
#define read_medium_row NAME(read_medium_row)
#define read_pressure NAME(read_pressure)
#define release_axes NAME(release_axes)
#define restore_plane NAME(restore_plane)
#define solve_tile NAME(solve_tile)
#define split_medium NAME(split_medium)
#define start_sweeps NAME(start_sweeps)
#define stencil_across NAME(stencil_across)
#define stencil_along NAME(stencil_along)
#define transform_plane NAME(transform_plane)
#define transpose_rows NAME(transpose_rows)
#define update_pressure NAME(update_pressure)
#define update_velocity NAME(update_velocity)

#endif
