package gateway

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// openLines folds the lines' journals, several at a time.
func (s *Server) openLines(ctx context.Context) error {
	if err := live.CheckNoneDropped(ctx, s.archive, s.config.Lines); err != nil {
		return err
	}
	var opening sync.WaitGroup
	room := make(chan struct{}, 2*runtime.GOMAXPROCS(0))
	lines, failures := make([]*live.Line, len(s.config.Lines)), make([]error, len(s.config.Lines))
	for i, book := range s.config.Lines {
		if s.boards[book.ID] != nil {
			failures[i] = fmt.Errorf("two rulebooks have the id %s", book.ID)
			continue
		}
		open := s.prepareLine(book)
		room <- struct{}{}
		opening.Go(func() {
			lines[i], failures[i] = open()
			<-room
		})
	}
	opening.Wait()
	for _, line := range lines {
		if line != nil {
			s.lines[line.Book.ID] = line
		}
	}
	return errors.Join(failures...)
}

// prepareLine joins a line's switchboard and phone fallback, and returns what opens it.
func (s *Server) prepareLine(book *rulebook.Rulebook) (open func() (*live.Line, error)) {
	var line *live.Line
	fallback := s.phones.Add(book)
	board := switchboard.New(switchboard.Config{
		Line: book.ID, Now: s.config.Now, NewCall: s.voice.NewCall, Adopted: fallback.Alert,
		Journal: func(event any) {
			line.Note(event)
			fallback.Alert(event)
		},
	})
	s.boards[book.ID] = board
	options := live.Options{
		Now: s.config.Now, Log: s.config.Log, Recording: s.recording, Rehearsal: s.config.Rehearsal != nil,
		AllStop: board.AllStop, Applied: board.Apply, Folded: fallback.Fold, FoldedMessage: fallback.FoldMessage, Mask: fallback.Mask,
		Emergency: board.Emergency, HasNumber: fallback.HasNumber,
		Parts: map[string]live.Part{"emergency": board, "phone": fallback},
		Split: func(post string, transmission uint64) {
			board.Split(post, func() bool { return s.sink.isOpen(book.ID, transmission) })
		},
	}
	s.shareLine(book.ID, &options)
	return func() (_ *live.Line, err error) {
		if line, err = live.Open(book, s.archive, options); err == nil {
			fallback.Serve(line, board.Confirm)
		}
		return line, err
	}
}

// tendLines runs each line, and wakes it for the entries that it has not made itself.
func (s *Server) tendLines() {
	s.archive.Watch(func(chain string) {
		if line := s.lineOf(chain); line != nil {
			line.Wake()
		} else if isGatewayChain(chain) {
			select {
			case s.group.grown <- struct{}{}:
			default:
			}
		}
	})
	for _, line := range s.lines {
		s.running.Go(func() { line.Run(s.ctx) })
	}
}
