package messaging

import (
	"fmt"
	"testing"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

func BenchmarkStepsAmong300Trains(b *testing.B) {
	book, err := rulebook.Find(rulebook.Builtin(), "23")
	if err != nil {
		b.Fatal(err)
	}
	line, desk := NewLine(book), book.Posts[0]
	for i := range 300 {
		d, err := line.Decide(Message{
			Speaker: fmt.Sprint("driver:", 1001+2*i), Listener: desk, Name: "Minta", Form: "register", Time: sampleMorning,
			Fields: fields{"place": book.Places[0].Name},
		})
		if err != nil || d.Outcome != OK {
			b.Fatal(d, err)
		}
		line.Apply(d.Effects)
	}
	for _, post := range append([]string{"driver:1001"}, book.Posts...) {
		b.Run(post, func(b *testing.B) {
			for b.Loop() {
				line.Steps(post, "Minta", sampleMorning)
			}
		})
	}
}
