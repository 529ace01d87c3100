package drill_test

import (
	"regexp"
	"strings"
	"testing"
)

func TestEveryDrillComesOutTheSameBySMS(t *testing.T) {
	timed := regexp.MustCompile(`(?m)^\d\d:\d\d .*$`)
	eachDrill(t, func(t *testing.T, source string) {
		passed, out := play(t, timed.ReplaceAllStringFunc(source, func(step string) string {
			if strings.Contains(step, " via=") {
				return step
			}
			said, outcome, expects := strings.Cut(step, " => ")
			if expects {
				return said + " via=sms => " + outcome
			}
			return said + " via=sms"
		}))
		if !passed || !strings.Contains(out, "answered by SMS") {
			t.Error(out)
		}
	})
}
