package main

import (
	"fmt"
	"os"
)

// watchStolen returns what gives the share of the processors' time that the host has since given to other guests.
// Delays say little once that is over a few percent.
func watchStolen() (since func() figure) {
	stolenBefore, allBefore := processorTicks()
	return func() figure {
		stolen, all := processorTicks()
		return figure{"host_took_percent", round(100 * (stolen - stolenBefore) / max(all-allBefore, 1)), "of a virtual machine's time, during the measurement"}
	}
}

// processorTicks gives zeros if the system does not say.
func processorTicks() (stolen, all float64) {
	text, _ := os.ReadFile("/proc/stat")
	var t [8]float64
	_, _ = fmt.Sscanf(string(text), "cpu %g %g %g %g %g %g %g %g", &t[0], &t[1], &t[2], &t[3], &t[4], &t[5], &t[6], &t[7])
	for _, ticks := range t {
		all += ticks
	}
	return t[7], all
}
