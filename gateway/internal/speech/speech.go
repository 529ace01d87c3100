// Package speech asks a speech service, through the common /v1/audio/transcriptions interface, what a recording says.
package speech

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"net/url"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/vetel-rail/vetel/gateway/api"
)

const (
	usualPath      = "/v1/audio/transcriptions"
	defaultTimeout = time.Minute
	maxAnswer      = 1 << 20
	// maxQuoted is how much of the service's complaint is passed on, in characters.
	maxQuoted = 200
)

// Config is gateway.Transcription, which documents it.
type Config struct {
	URL, Model, Language, Key string
	Timeout                   time.Duration
}

// Service is one speech service. It is safe for concurrent use.
type Service struct {
	config  Config
	address *url.URL
	client  *http.Client
}

// New checks a configuration. It sends nothing. Its errors leave the URL out, which may hold a secret.
func New(config Config) (*Service, error) {
	address, err := url.Parse(config.URL)
	switch {
	case err != nil || address.Hostname() == "" || address.Scheme != "http" && address.Scheme != "https":
		return nil, errors.New("the speech service's URL must begin with http:// or https://, and name a host")
	case address.User != nil:
		return nil, errors.New("the speech service's URL must have no name or password in it; give its key in a file")
	case config.Model == "":
		return nil, errors.New("the speech service needs the name of a model")
	case strings.ContainsFunc(config.Key, unicode.IsControl):
		return nil, errors.New("the speech service's key must be one line")
	case config.Timeout < 0:
		return nil, errors.New("the speech service's time limit must be more than 0")
	}
	if base := strings.TrimRight(address.Path, "/"); base == "" || strings.HasSuffix(base, "/v1") {
		address.Path = strings.TrimSuffix(base, "/v1") + usualPath
	}
	config.Timeout = cmp.Or(config.Timeout, defaultTimeout)
	// The audio goes where the operator said, and nowhere that a redirect says.
	client := &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	return &Service{config, address, client}, nil
}

// Host names the service in the record.
func (s *Service) Host() string { return s.address.Host }

// Transcribe returns the words of an Ogg Opus file. The language is used unless the configuration has one.
// An error may be shown to the user: it never holds the key.
func (s *Service) Transcribe(ctx context.Context, file []byte, language string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, s.config.Timeout)
	defer cancel()
	status, answer, err := s.post(ctx, file, cmp.Or(s.config.Language, language))
	if failed, ok := errors.AsType[*url.Error](err); ok {
		err = failed.Err
	}
	switch {
	case err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded):
		return "", fmt.Errorf("the speech service did not answer within %v", s.config.Timeout)
	case err != nil:
		return "", fmt.Errorf("the speech service cannot be reached: %s", s.quote(err.Error()))
	case status != http.StatusOK:
		return "", fmt.Errorf("the speech service answered %d %s: %q", status, http.StatusText(status), s.quote(complaintIn(answer)))
	}
	return textIn(answer)
}

func (s *Service) post(ctx context.Context, file []byte, language string) (status int, answer []byte, err error) {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	// Writing to memory cannot fail. Services tell the format by the file's name, and know .ogg but not .opus.
	_ = form.WriteField("model", s.config.Model)
	_ = form.WriteField("language", language)
	_ = form.WriteField("response_format", "json")
	part, _ := form.CreatePart(textproto.MIMEHeader{
		"Content-Disposition": {multipart.FileContentDisposition("file", "transmission.ogg")}, "Content-Type": {"audio/ogg"},
	})
	_, _ = part.Write(file)
	_ = form.Close()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.address.String(), &body)
	if err != nil {
		return 0, nil, err
	}
	request.Header.Set("Content-Type", form.FormDataContentType())
	if s.config.Key != "" {
		request.Header.Set("Authorization", "Bearer "+s.config.Key)
	}
	response, err := s.client.Do(request)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	answer, err = io.ReadAll(io.LimitReader(response.Body, maxAnswer+1))
	return response.StatusCode, answer, err
}

func textIn(answer []byte) (string, error) {
	var heard struct{ Text *string }
	if len(answer) > maxAnswer {
		return "", fmt.Errorf("the speech service's answer is over %d bytes", maxAnswer)
	}
	if json.Unmarshal(answer, &heard) != nil || heard.Text == nil {
		return "", errors.New(`the speech service's answer is not JSON with a "text"`)
	}
	switch text := strings.TrimSpace(*heard.Text); {
	case text == "":
		return "", errors.New("the speech service heard no words")
	case utf8.RuneCountInString(text) > api.MaxCaseText:
		return "", fmt.Errorf("the speech service's text is longer than %d characters", api.MaxCaseText)
	default:
		return text, nil
	}
}

func complaintIn(answer []byte) string {
	var usual struct{ Error struct{ Message string } }
	if json.Unmarshal(answer, &usual) == nil && usual.Error.Message != "" {
		return usual.Error.Message
	}
	return string(answer)
}

func (s *Service) quote(text string) string {
	if s.config.Key != "" {
		text = strings.ReplaceAll(text, s.config.Key, "[key]")
	}
	return fmt.Sprintf("%.*s", maxQuoted, strings.ToValidUTF8(strings.TrimSpace(text), "?"))
}
