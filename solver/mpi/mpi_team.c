/* A team's calls, as MPI's collectives. */
#include "mpi_team.h"

#include <stdlib.h>

/* MPI counts in ints, so long runs go in pieces of this many bytes. */
enum { PIECE = 1 << 30 };

typedef struct {
    hb_team team;
    MPI_Comm communicator;
    int *ones, *zeros;   /* one for each rank */
    MPI_Datatype *types; /* two for each */
} mpi_team;

static MPI_Comm communicator_of(const hb_team *team)
{
    return ((const mpi_team *)team)->communicator;
}

/* The type of a transfer's bytes, at their own address. */
static MPI_Datatype type_of(const hb_transfer *transfer)
{
    MPI_Datatype piece, run, whole;
    MPI_Aint start;
    MPI_Get_address(transfer->data, &start);
    const size_t pieces = transfer->run / PIECE;
    MPI_Type_contiguous(PIECE, MPI_BYTE, &piece);
    MPI_Type_create_struct(2, (int[]){(int)pieces, (int)(transfer->run % PIECE)},
                           (MPI_Aint[]){start, MPI_Aint_add(start, (MPI_Aint)(pieces * PIECE))},
                           (MPI_Datatype[]){piece, MPI_BYTE}, &run);
    MPI_Type_create_hvector((int)transfer->runs, 1, (MPI_Aint)transfer->stride, run, &whole);
    MPI_Type_commit(&whole);
    MPI_Type_free(&run);
    MPI_Type_free(&piece);
    return whole;
}

static void reduce(const hb_team *team, hb_reduction how, double *values, size_t count)
{
    for (size_t done = 0; done < count; done += PIECE) {
        MPI_Allreduce(MPI_IN_PLACE, values + done,
                      (int)(count - done < PIECE ? count - done : PIECE), MPI_DOUBLE,
                      how == HB_REDUCE_SUM ? MPI_SUM : MPI_MAX, communicator_of(team));
    }
}

static void broadcast(const hb_team *team, int root, void *data, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += PIECE) {
        MPI_Bcast((char *)data + done, (int)(bytes - done < PIECE ? bytes - done : PIECE), MPI_BYTE,
                  root, communicator_of(team));
    }
}

static void pass(const hb_team *team, int from, int to, void *data, size_t bytes)
{
    MPI_Datatype type = type_of(&(hb_transfer){data, bytes, 0, 1});
    if (team->rank == from) {
        MPI_Send(MPI_BOTTOM, 1, type, to, 0, communicator_of(team));
    } else {
        MPI_Recv(MPI_BOTTOM, 1, type, from, 0, communicator_of(team), MPI_STATUS_IGNORE);
    }
    MPI_Type_free(&type);
}

static void exchange(const hb_team *team, const hb_transfer *sent, const hb_transfer *received)
{
    const mpi_team *own = (const mpi_team *)team;
    for (int r = 0; r < team->size; r++) {
        own->types[r] = type_of(&sent[r]);
        own->types[team->size + r] = type_of(&received[r]);
    }
    MPI_Alltoallw(MPI_BOTTOM, own->ones, own->zeros, own->types, MPI_BOTTOM, own->ones, own->zeros,
                  own->types + team->size, own->communicator);
    for (int r = 0; r < 2 * team->size; r++) {
        MPI_Type_free(&own->types[r]);
    }
}

static void destroy(hb_team *team)
{
    mpi_team *own = (mpi_team *)team;
    MPI_Comm_free(&own->communicator);
    free(own->ones);
    free((void *)own->types);
    free(own);
}

hb_team *hb_mpi_team_create(MPI_Comm communicator)
{
    mpi_team draft = {.team = {.reduce = reduce,
                               .broadcast = broadcast,
                               .pass = pass,
                               .exchange = exchange,
                               .destroy = destroy}};
    MPI_Comm machine;
    MPI_Comm_dup(communicator, &draft.communicator);
    MPI_Comm_set_errhandler(draft.communicator, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(draft.communicator, &draft.team.rank);
    MPI_Comm_size(draft.communicator, &draft.team.size);
    MPI_Comm_split_type(draft.communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &draft.team.neighbours);
    MPI_Comm_free(&machine);

    const size_t ranks = (size_t)draft.team.size;
    mpi_team *made = malloc(sizeof *made);
    draft.ones = calloc(2 * ranks, sizeof(int));
    draft.types = (MPI_Datatype *)calloc(2 * ranks, sizeof(MPI_Datatype));
    if (!hb_team_all(&draft.team, made && draft.ones && draft.types)) {
        MPI_Comm_free(&draft.communicator);
        free(draft.ones);
        free((void *)draft.types);
        free(made);
        return NULL;
    }
    draft.zeros = draft.ones + ranks;
    for (size_t r = 0; r < ranks; r++) {
        draft.ones[r] = 1;
    }
    *made = draft;
    return &made->team;
}
