//go:build ignore

// This program remakes the folder speech from story.yaml. It needs espeak-ng, sox and opusenc.
package main

import (
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/vetel-rail/vetel/gateway/demo/internal/morning"
)

// record takes a voice, a pitch, words and a file. The band is a radio's.
const record = `set -o pipefail; espeak-ng -v "hu+$1" -p "$2" -s 170 --stdout "$3" |
	sox -V1 -R -t wav - -t wav -r 8000 - gain -6 highpass 250 gain -n -3 |
	opusenc --quiet --ignorelength --speech --bitrate 10 --padding 0 --serial 1 --comment "DESCRIPTION=Synthetic speech" - "$4"`

func main() {
	utterances, err := morning.Utterances()
	if err != nil {
		log.Fatal(err)
	}
	stale, _ := filepath.Glob("speech/*")
	for _, u := range utterances {
		if said, err := exec.Command("bash", "-c", record, "record", u.Voice, strconv.Itoa(u.Pitch), u.Words, u.File()).CombinedOutput(); err != nil {
			log.Fatalf("%q: %v: %s", u.Words, err, said)
		}
		stale = slices.DeleteFunc(stale, func(file string) bool { return file == u.File() })
	}
	for _, file := range stale {
		if err := os.Remove(file); err != nil {
			log.Fatal(err)
		}
	}
}
