/*
 * Times libosmotrau at the job of CodecBenchmark: timeslot octets to RTP payloads, and those back to timeslot octets.
 *
 * usage: osmotrau-peer RECORDING TIMESLOTS SECONDS
 * The recording has 160 octets of each timeslot in turn, over and over. Prints the nanoseconds for one call and frame,
 * and the share of frames that made the round trip.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <osmocom/core/application.h>
#include <osmocom/core/fsm.h>
#include <osmocom/core/msgb.h>
#include <osmocom/core/talloc.h>
#include <osmocom/gsm/i460_mux.h>
#include <osmocom/trau/trau_frame.h>
#include <osmocom/trau/trau_rtp.h>
#include <osmocom/trau/trau_sync.h>

enum { PERIOD = 160, FRAME_BITS = 320, CALLS = 4, MAX_PASSES = 1000 };

struct call {
    struct osmo_i460_subchan *subslot;
    struct osmo_fsm_inst *sync;
};

static long converted;
static const struct log_info no_categories;

static void on_bits(struct osmo_i460_subchan *subslot, void *user, const ubit_t *bits, unsigned int count)
{
    osmo_trau_sync_rx_ubits(((struct call *) user)->sync, bits, count);
}

static void on_frame(void *user, const ubit_t *bits, unsigned int count)
{
    struct osmo_trau_frame up, down;
    uint8_t payload[64];
    if (!bits || osmo_trau_frame_decode_16k(&up, bits, OSMO_TRAU_DIR_UL) != 0)
        return;
    struct osmo_trau2rtp_state state = {.type = up.type};
    int length = osmo_trau2rtp(payload, sizeof payload, &up, &state);
    down.dir = OSMO_TRAU_DIR_DL;
    down.dl_ta_usec = 0;
    if (length <= 0 || osmo_rtp2trau(&down, payload, length, &state) != 0)
        return;
    struct msgb *message = msgb_alloc(2 * FRAME_BITS, "downlink");
    if (osmo_trau_frame_encode(msgb_data(message), 2 * FRAME_BITS, &down) != FRAME_BITS)
        exit(1);
    msgb_put(message, FRAME_BITS);
    osmo_i460_mux_enqueue(((struct call *) user)->subslot, message);
    converted++;
}

static int ascending(const void *one, const void *other)
{
    return (*(double *) one > *(double *) other) - (*(double *) one < *(double *) other);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    static uint8_t recording[8 << 20];
    FILE *file = argc == 4 ? fopen(argv[1], "rb") : NULL;
    if (!file)
        return 2;
    size_t periods = fread(recording, PERIOD, sizeof recording / PERIOD, file);
    int timeslots = atoi(argv[2]);

    void *context = talloc_named_const(NULL, 0, "peer");
    osmo_init_logging2(context, &no_categories);
    log_set_log_level(osmo_stderr_target, LOGL_FATAL);
    struct osmo_i460_timeslot *slots = calloc(timeslots, sizeof *slots);
    struct call *calls = calloc(CALLS * timeslots, sizeof *calls);
    for (int i = 0; i < CALLS * timeslots; i++) {
        if (i % CALLS == 0)
            osmo_i460_ts_init(&slots[i / CALLS]);
        struct osmo_i460_schan_desc subslot = {
            .rate = OSMO_I460_RATE_16k,
            .bit_offset = 2 * (i % CALLS),
            .demux = {.num_bits = FRAME_BITS, .out_cb_bits = on_bits, .user_data = &calls[i]},
        };
        calls[i].subslot = osmo_i460_subchan_add(context, &slots[i / CALLS], &subslot);
        calls[i].sync = osmo_trau_sync_alloc(context, "sync", on_frame, OSMO_TRAU_SYNCP_16_FR_EFR, &calls[i]);
    }

    /* As with JMH's iterations, each pass over the recording is timed by itself, and the median counts. */
    static double passes[MAX_PASSES];
    int count = 0;
    long frames = 0;
    for (double end = now() + atof(argv[3]); now() < end && count < MAX_PASSES; frames += CALLS * periods) {
        double start = now();
        for (size_t i = 0; i < periods; i++) {
            uint8_t downlink[PERIOD];
            osmo_i460_demux_in(&slots[i % timeslots], recording + i * PERIOD, PERIOD);
            osmo_i460_mux_out(&slots[i % timeslots], downlink, PERIOD);
        }
        passes[count++] = (now() - start) / (CALLS * periods);
    }
    qsort(passes, count, sizeof *passes, ascending);
    printf("%.0f %.3f\n", passes[count / 2] * 1e9, (double) converted / frames);
    return 0;
}
