/*
 * libosmocore's HDLC, set as osmo-e1d sets it, as a peer for the tests.
 *   hdlc-peer encode FRAME...   prints the octets of a timeslot that carries the frames
 *   hdlc-peer decode OCTETS     prints each frame that it finds, or its error number
 * Everything is in hex.
 */
#include <osmocom/core/isdnhdlc.h>
#include <stdio.h>
#include <string.h>

static uint8_t in[1 << 16], out[1024];

static int parse(const char *hex)
{
	int length = strlen(hex) / 2;
	for (int i = 0; i < length; i++)
		sscanf(hex + 2 * i, "%2hhx", &in[i]);
	return length;
}

static void print(int length)
{
	for (int i = 0; i < length; i++)
		printf("%02x", out[i]);
}

int main(int argc, char **argv)
{
	struct osmo_isdnhdlc_vars hdlc;
	int taken;
	if (strcmp(argv[1], "encode") == 0) {
		osmo_isdnhdlc_out_init(&hdlc, OSMO_HDLC_F_BITREVERSE);
		print(osmo_isdnhdlc_encode(&hdlc, in, 0, &taken, out, 4));
		for (int i = 2; i < argc; i++) {
			int length = parse(argv[i]);
			/* The room for twice the frame leaves some flags behind it. */
			print(osmo_isdnhdlc_encode(&hdlc, in, length, &taken, out, 2 * length + 8));
		}
		return 0;
	}
	osmo_isdnhdlc_rcv_init(&hdlc, OSMO_HDLC_F_BITREVERSE);
	for (int at = 0, length = parse(argv[2]); at < length; at += taken) {
		int result = osmo_isdnhdlc_decode(&hdlc, in + at, length - at, &taken, out, sizeof out);
		if (result < 0)
			printf("%d", result);
		print(result);
		if (result != 0)
			printf("\n");
	}
	return 0;
}
