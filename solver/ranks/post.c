#include "post.h"

#include "problem/numerics.h"

#include <stdlib.h>
#include <string.h>

struct label {
    ptrdiff_t at[3];
    int site;
    unsigned bytes;
};

static size_t parcel_bytes(size_t bytes)
{
    return sizeof(struct label) + hb_round_up(bytes, sizeof(struct label));
}

void hb_post_open(struct post *post, const hb_team *team, row_receiver receive, void *context)
{
    *post = (struct post){.team = team, .receive = receive, .context = context};
    post->out = calloc(2 * (size_t)team->size, sizeof *post->out);
    post->in = post->out ? post->out + team->size : NULL;
    post->failed = !post->out;
    omp_init_lock(&post->lock);
}

void hb_post_row(struct post *post, int rank, int site, const ptrdiff_t at[3], void *values,
                 size_t bytes)
{
    if (rank == post->team->rank) {
        post->receive(post->context, site, at, values, bytes);
        return;
    }
    omp_set_lock(&post->lock);
    hb_transfer *bag = post->failed ? NULL : &post->out[rank];
    if (bag && bag->run + parcel_bytes(bytes) > bag->stride) {
        bag->stride = 2 * bag->stride + parcel_bytes(bytes) + (1 << 20);
        void *grown = realloc(bag->data, bag->stride);
        bag->data = grown ? grown : bag->data;
        post->failed = !grown;
    }
    if (bag && !post->failed) {
        struct label *label = (struct label *)((char *)bag->data + bag->run);
        *label = (struct label){{at[0], at[1], at[2]}, site, (unsigned)bytes};
        memcpy(label + 1, values, bytes);
        bag->run += parcel_bytes(bytes);
    }
    omp_unset_lock(&post->lock);
}

/* Tells each rank how much is coming, and makes room for what is. */
static bool announce(struct post *post)
{
    const size_t ranks = (size_t)post->team->size;
    hb_transfer *notes = calloc(2 * ranks, sizeof *notes);
    if (!hb_team_all(post->team, notes && !post->failed)) {
        free(notes);
        return false;
    }
    for (size_t r = 0; r < 2 * ranks; r++) {
        notes[r] = (hb_transfer){&post->out[r].run, sizeof(size_t), 0, 1};
        post->out[r].runs = 1;
    }
    post->team->exchange(post->team, notes, notes + ranks);
    free(notes);
    bool ready = true;
    for (size_t r = 0; r < ranks; r++) {
        post->in[r].data = calloc(post->in[r].run + 1, 1);
        ready = ready && post->in[r].data;
    }
    return hb_team_all(post->team, ready);
}

bool hb_post_deliver(struct post *post)
{
    const hb_team *team = post->team;
    const bool delivered = team->size == 1 || announce(post);
    if (delivered && team->size > 1) {
        team->exchange(team, post->out, post->in);
    }
    for (int r = 0; r < team->size && post->out; r++) {
        free(post->out[r].data);
        for (size_t done = 0; delivered && r != team->rank && done < post->in[r].run;) {
            struct label *label = (struct label *)((char *)post->in[r].data + done);
            post->receive(post->context, label->site, label->at, label + 1, label->bytes);
            done += parcel_bytes(label->bytes);
        }
        free(post->in[r].data);
    }
    free(post->out);
    omp_destroy_lock(&post->lock);
    return delivered;
}
