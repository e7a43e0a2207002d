/*
 * Drives a gateway with Osmocom's MGCP client, through the state machine that osmo-bsc uses.
 *
 * usage: call-agent LOCAL_PORT GATEWAY_PORT
 * Reads one command a line, and answers each with "ok ADDRESS PORT", "deleted" or "failed":
 *   crcx ENDPOINT CODEC OCTET_ALIGN PORT
 *   mdcx ENDPOINT CODEC OCTET_ALIGN PORT
 *   dlcx
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <osmocom/core/application.h>
#include <osmocom/core/fsm.h>
#include <osmocom/core/select.h>
#include <osmocom/core/talloc.h>
#include <osmocom/mgcp_client/mgcp_client.h>
#include <osmocom/mgcp_client/mgcp_client_fsm.h>

enum { ANSWERED, FAILED };

static int waiting;

static void on_event(struct osmo_fsm_inst *fi, uint32_t event, void *data)
{
    const struct mgcp_conn_peer *gateway = data;
    if (event == ANSWERED)
        printf("ok %s %u\n", gateway->addr, gateway->port);
    else if (waiting)
        puts("failed");
    waiting = 0;
}

static const struct osmo_fsm_state states[] = {
    {.name = "ready", .in_event_mask = 1 << ANSWERED | 1 << FAILED, .action = on_event},
};
static const struct value_string events[] = {{ANSWERED, "answered"}, {FAILED, "failed"}, {0, NULL}};
static struct osmo_fsm fsm = {.name = "agent", .states = states, .num_states = 1, .log_subsys = DLGLOBAL, .event_names = events};
static const struct log_info no_categories;

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    setvbuf(stdout, NULL, _IOLBF, 0);
    void *context = talloc_named_const(NULL, 0, "agent");
    osmo_init_logging2(context, &no_categories);
    if (osmo_fsm_register(&fsm) != 0)
        return 1;
    struct osmo_fsm_inst *agent = osmo_fsm_inst_alloc(&fsm, context, NULL, LOGL_INFO, NULL);

    struct mgcp_client_conf conf;
    mgcp_client_conf_init(&conf);
    conf.local_addr = conf.remote_addr = "127.0.0.1";
    conf.local_port = atoi(argv[1]);
    conf.remote_port = atoi(argv[2]);
    struct mgcp_client *client = mgcp_client_init(context, &conf);
    if (!client || mgcp_client_connect(client) != 0)
        return 1;

    struct osmo_fsm_inst *connection = NULL;
    for (char line[256]; fgets(line, sizeof line, stdin);) {
        struct mgcp_conn_peer peer = {.addr = "127.0.0.1", .call_id = 0x1a, .ptime = 20, .codecs_len = 1};
        int codec, octet_align;
        if (sscanf(line, "%*s %63s %d %d %hu", peer.endpoint, &codec, &octet_align, &peer.port) != 4) {
            /* The client reports no outcome. Two rounds of its loop send the command and take the reply. */
            mgcp_conn_delete(connection);
            osmo_select_main(0);
            osmo_select_main(0);
            puts("deleted");
            continue;
        }
        peer.conn_mode = MGCP_CONN_RECV_SEND;
        peer.codecs[0] = codec;
        peer.param_present = peer.param.amr_octet_aligned_present = codec == CODEC_AMR_8000_1;
        peer.param.amr_octet_aligned = octet_align;
        waiting = 1;
        if (strncmp(line, "crcx", 4) == 0)
            connection = mgcp_conn_create(client, agent, FAILED, ANSWERED, &peer);
        else if (mgcp_conn_modify(connection, ANSWERED, &peer) != 0)
            return 1;
        while (waiting)
            osmo_select_main(0);
    }
    return 0;
}
