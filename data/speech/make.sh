#!/bin/sh
# Synthesises the two talkers beside this script. Needs espeak-ng and sox.
set -eu
cd "$(dirname "$0")"

# Ten seconds at 16 kHz, mono, 16 bits, with the peak at -3 dB; no dither, so that a rerun gives the same bytes.
say() {
    espeak-ng -v "$2" -s "$3" --stdout "$4" |
        sox -V1 -D -t wav - -b 16 "$1" gain -6 rate 16000 pad 0.1 10 trim 0 10 gain -n -3
}

say talker-a.wav en-us+f3 178 "A row of small microphones listens to a busy kitchen. \
Each one hears my voice a moment after its neighbour. From those delays, the filter learns which way to face."
say talker-b.wav en-gb+m3 165 "Meanwhile I keep talking about the weather, the price of fresh cheese, and the slow train to the coast. \
Nobody asked me, so please just turn my chatter down."
