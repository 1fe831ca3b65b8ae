/* Writes a made-up CT scan of a piece of skull, ct.nii.gz, and a transducer, array.csv. The bone is
 * a curved wedge, which turns the beam aside as a prism would. */
#include <nifti2_io.h>

/* In millimetres. Fermat's spiral spreads the elements evenly over a bowl. */
static int write_array(void)
{
    const int count = 96;
    const double radius = 36, aperture = 32, golden_angle = M_PI * (3 - sqrt(5));
    FILE *file = fopen("array.csv", "w");
    if (!file) {
        return 1;
    }
    fputs("x_mm,y_mm,z_mm,nx,ny,nz,diameter_mm\n", file);
    for (int e = 0; e < count; e++) {
        const double away = aperture / 2 * sqrt((e + 0.5) / count);
        const double y = away * cos(golden_angle * e), z = away * sin(golden_angle * e);
        const double x = radius - sqrt(radius * radius - away * away);
        fprintf(file, "%.4f,%.4f,%.4f,%.4f,%.4f,%.4f,2.4\n", x, y, z, radius - x, -y, -z);
    }
    return fclose(file) != 0;
}

/* Air outside the skin, soft tissue, and bone with a lighter middle. */
static double hounsfield(double x, double y, double z)
{
    const double depth = 70 - sqrt(pow(x - 78, 2) + y * y + z * z);
    const double thickness = fmin(fmax(6.5 + 0.36 * y, 2), 12);
    if (depth < 0 || depth > thickness) {
        return depth < -3 ? -1000 : 40 + 25 * sin(3 * x + 5 * y) * cos(4 * z);
    }
    return 1700 - 400 * pow(sin(M_PI * depth / thickness), 2);
}

/* As scanners store it: 16-bit with an intercept, in thick slices, with two axes reversed. */
static int write_scan(void)
{
    const int64_t shape[8] = {3, 110, 90, 50, 1, 1, 1, 1};
    const double step[3] = {-0.5, -0.5, 0.9}, first[3] = {52, 22, -22};
    nifti_image *scan = nifti_make_new_nim(shape, DT_UINT16, 1);
    if (!scan || nifti_set_filenames(scan, "ct.nii.gz", 0, 1) != 0) {
        return 1;
    }
    for (int axis = 0; axis < 3; axis++) {
        scan->sto_xyz.m[axis][axis] = step[axis];
        scan->sto_xyz.m[axis][3] = first[axis];
        scan->pixdim[axis + 1] = fabs(step[axis]);
    }
    nifti_update_dims_from_array(scan);
    scan->sform_code = NIFTI_XFORM_SCANNER_ANAT;
    scan->xyz_units = NIFTI_UNITS_MM;
    scan->scl_slope = 1;
    scan->scl_inter = -1024;
    for (int64_t v = 0; v < scan->nvox; v++) {
        const int64_t i = v % scan->nx, j = v / scan->nx % scan->ny, k = v / scan->nx / scan->ny;
        const double hu = hounsfield(first[0] + step[0] * (double)i, first[1] + step[1] * (double)j,
                                     first[2] + step[2] * (double)k);
        ((uint16_t *)scan->data)[v] = (uint16_t)lround(hu - scan->scl_inter);
    }
    nifti_image_write(scan);
    nifti_image_free(scan);
    return 0;
}

int main(void)
{
    return write_array() || write_scan();
}
