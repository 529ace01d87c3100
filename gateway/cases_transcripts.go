package gateway

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/casebook"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/speech"
)

// Transcription names a speech service. By default there is none, and no audio leaves the gateway.
type Transcription struct {
	// URL is that of the service's /v1/audio/transcriptions, which is added to a bare host or to /v1.
	URL   string
	Model string
	// Language is an ISO 639-1 code. By default it is that of the line's rulebook.
	Language string
	// Key is sent as a bearer token, if there is one.
	Key string
	// Timeout bounds one request. By default it is a minute.
	Timeout time.Duration
}

func (s *Server) openSpeech(context.Context) (err error) {
	if s.config.Transcription.URL != "" {
		s.casework.speech, err = speech.New(speech.Config(s.config.Transcription))
	}
	return err
}

func (s *Server) showTranscripts(c *fiber.Ctx, who caller, line *live.Line) error {
	tape, err := line.Tape(c.UserContext(), transmissionNumber(c.Params("number")))
	if err != nil {
		return s.audioFault(line, c.Params("number"), err)
	}
	list, err := s.transcriptsOf(c.UserContext(), line, tape)
	if err == nil && len(list.Transcripts) > 0 {
		err = s.journalAccess(api.KindSearched, who, map[string]string{"line": line.Book.ID, "transcripts": strconv.FormatUint(tape.Number, 10)})
	}
	if err != nil {
		return s.caseFault(err)
	}
	return c.JSON(list)
}

func (s *Server) addTranscript(c *fiber.Ctx, who caller, line *live.Line) error {
	var asked api.NewTranscript
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	tape, err := line.Tape(c.UserContext(), transmissionNumber(c.Params("number")))
	if err != nil {
		return s.audioFault(line, c.Params("number"), err)
	}
	transcript := api.Transcript{
		ID: asked.ID, Line: line.Book.ID, Transmission: tape.Number, Text: strings.TrimSpace(asked.Text), MachineMade: asked.Machine,
		Person: who.actor().Person, Device: who.session.Device,
	}
	if asked.Machine {
		err = s.transcribeOnce(who, line, tape, transcript)
	} else {
		err = s.recordTranscript(transcript, transcript.Text)
	}
	if err != nil {
		return s.caseFault(err)
	}
	list, err := s.transcriptsOf(c.UserContext(), line, tape)
	if err != nil {
		return s.caseFault(err)
	}
	return c.JSON(list)
}

func (s *Server) transcriptsOf(ctx context.Context, line *live.Line, tape live.Tape) (api.Transcripts, error) {
	found, err := s.casebook().Transcripts(ctx, line.Book.ID, tape.Number)
	return api.Transcripts{Transcripts: found, SpeechService: s.casework.speech != nil}, err
}

func (s *Server) recordTranscript(asked api.Transcript, text string) error {
	s.casework.turn.Lock()
	defer s.casework.turn.Unlock()
	if repeated, err := s.casebook().HasTranscript(s.ctx, asked); repeated || err != nil {
		return err
	}
	asked.Text = text
	return s.recordCasework(casebook.TranscriptDraft(asked))
}

// transcribeOnce lets a client that has given up waiting ask again without the audio being sent twice.
func (s *Server) transcribeOnce(who caller, line *live.Line, tape live.Tape, asked api.Transcript) error {
	work := sync.OnceValue(func() error {
		defer s.casework.asking.Delete(asked)
		return s.transcribe(who, line, tape, asked)
	})
	stored, _ := s.casework.asking.LoadOrStore(asked, work)
	work, _ = stored.(func() error)
	return work()
}

func (s *Server) transcribe(who caller, line *live.Line, tape live.Tape, asked api.Transcript) error {
	service := s.casework.speech
	switch repeated, err := s.casebook().HasTranscript(s.ctx, asked); {
	case repeated || err != nil:
		return err
	case service == nil:
		return api.Errorf(api.Conflict, "this gateway has no speech service")
	}
	file, err := s.fileToTranscribe(line, tape)
	if err != nil {
		return err
	}
	asked.Service, asked.Model = service.Host(), s.config.Transcription.Model
	details := map[string]string{
		"line": asked.Line, "transmission": strconv.FormatUint(tape.Number, 10), "service": asked.Service, "model": asked.Model,
	}
	if err := s.journal("sent-for-transcription", who, details); err != nil {
		return err
	}
	text, err := service.Transcribe(s.ctx, file, line.Book.Language)
	if err == nil {
		return s.recordTranscript(asked, text)
	}
	details["cause"] = err.Error()
	s.config.Log.Warn("a transcription failed", "cause", errors.Join(err, s.journal("transcription-failed", who, details)))
	return api.Errorf(api.Unavailable, "%v", err)
}

func (s *Server) fileToTranscribe(line *live.Line, tape live.Tape) ([]byte, error) {
	switch {
	case tape.SealedAt == 0:
		return nil, api.Errorf(api.Conflict, "transmission %d has not ended yet", tape.Number)
	case tape.Seal.Packets == 0:
		return nil, api.Errorf(api.Conflict, "transmission %d has no audio", tape.Number)
	}
	file, _, err := s.inquiry().Ogg(s.ctx, line.Book.ID, tape.Number)
	if err != nil {
		return nil, s.audioFault(line, strconv.FormatUint(tape.Number, 10), err)
	}
	return file, nil
}
