/*
 * osmo-msc exits if it cannot listen for SGs, which needs SCTP and serves only LTE. This lets it run without:
 *
 *   cc -shared -fPIC -o no-sgs.so no-sgs.c
 *   LD_PRELOAD=./no-sgs.so osmo-msc -c osmo-msc.cfg
 */
int osmo_stream_srv_link_open(void *link)
{
    (void) link;
    return 0;
}
