/*
 * The bare codec libraries at a transcoded call's job: encode 20 ms and decode 20 ms.
 *
 * usage: codec-loop amr|fr SAMPLES
 * Prints the processor's microseconds for one frame, both ways. AMR runs at 12.2 kbit/s.
 */
#include <stdio.h>
#include <string.h>
#include <time.h>

void *Encoder_Interface_init(int dtx), *Decoder_Interface_init(void), *gsm_create(void);
int Encoder_Interface_Encode(void *state, int mode, short *pcm, unsigned char *frame, int force_speech);
void Decoder_Interface_Decode(void *state, unsigned char *frame, short *pcm, int bad_frame);
void gsm_encode(void *state, short *pcm, unsigned char *frame);
int gsm_decode(void *state, unsigned char *frame, short *pcm);

enum { SAMPLES = 160, MAX_FRAMES = 1000, ROUNDS = 10000 };

int main(int argc, char **argv)
{
    static short speech[MAX_FRAMES][SAMPLES];
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    size_t frames = file ? fread(speech, sizeof *speech, MAX_FRAMES, file) : 0;
    if (frames == 0)
        return 2;
    int amr = strcmp(argv[1], "amr") == 0;
    void *encoder = amr ? Encoder_Interface_init(1) : gsm_create();
    void *decoder = amr ? Decoder_Interface_init() : gsm_create();

    clock_t start = clock();
    for (int i = 0; i < ROUNDS; i++) {
        short pcm[SAMPLES];
        unsigned char frame[64];
        memcpy(pcm, speech[i % frames], sizeof pcm);
        if (amr) {
            Encoder_Interface_Encode(encoder, 7, pcm, frame, 0);
            Decoder_Interface_Decode(decoder, frame, pcm, 0);
        } else {
            gsm_encode(encoder, pcm, frame);
            gsm_decode(decoder, frame, pcm);
        }
    }
    printf("%.1f\n", (clock() - start) * 1e6 / CLOCKS_PER_SEC / ROUNDS);
    return 0;
}
