package bundle_test

import (
	"context"
	"fmt"

	"github.com/vetel-rail/vetel/gateway/bundle"
	"github.com/vetel-rail/vetel/recorder"
)

func ExampleVerify() {
	report, err := bundle.Verify(context.Background(), "testdata/format-1.zip", recorder.Witnesses{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(report.Line, report.Entries, report.Transmissions)
	// Output: redics-zalaegerszeg 9 3
}
