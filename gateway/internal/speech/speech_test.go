package speech

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

const key = "minta-kulcs"

func ask(t *testing.T, path string, config Config, serve http.HandlerFunc) (string, error) {
	t.Helper()
	mock := httptest.NewServer(serve)
	defer mock.Close()
	config.URL, config.Model, config.Key = mock.URL+path, "minta-1", key
	service, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	return service.Transcribe(t.Context(), []byte("OggS"), "hu")
}

func TestTheRequest(t *testing.T) {
	t.Parallel()
	for given, path := range map[string]string{
		"": usualPath, "/": usualPath, "/v1/": usualPath, "/speech/v1": "/speech" + usualPath, usualPath: usualPath, "/inference": "/inference",
	} {
		got, err := ask(t, given, Config{Language: "de"}, func(w http.ResponseWriter, r *http.Request) {
			_, file, _ := r.FormFile("file")
			fmt.Fprintf(w, `{"text": "%s %s %s %s %s %d"}`, r.URL.Path, r.Header.Get("Authorization"), r.FormValue("model"), r.FormValue("language"), file.Filename, file.Size)
		})
		if want := path + " Bearer minta-kulcs minta-1 de transmission.ogg 4"; got != want || err != nil {
			t.Errorf("%q: got %q, %v, want %q", given, got, err, want)
		}
	}
}

func TestEachFaultIsNamed(t *testing.T) {
	t.Parallel()
	answer := func(status int, body string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(status)
			fmt.Fprint(w, body)
		}
	}
	for want, serve := range map[string]http.HandlerFunc{
		`401 Unauthorized: "bad key [key]"`: answer(401, `{"error": {"message": "bad key `+key+`"}}`),
		"502 Bad Gateway":                   answer(502, strings.Repeat("<p>", 100_000)),
		"307 Temporary Redirect":            answer(307, ""),
		"is not JSON":                       answer(200, "<html>"),
		`with a "text"`:                     answer(200, `{"words": []}`),
		"heard no words":                    answer(200, `{"text": " "}`),
		"longer than 10000 characters":      answer(200, `{"text": "`+strings.Repeat("a", 10_001)+`"}`),
		"cannot be reached":                 func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"over 1048576 bytes": func(w http.ResponseWriter, _ *http.Request) {
			for err := error(nil); err == nil; {
				_, err = w.Write(make([]byte, 1<<16))
			}
		},
	} {
		if _, err := ask(t, "", Config{}, serve); err == nil || !strings.Contains(err.Error(), want) || len(err.Error()) > 300 {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestASilentServiceTimesOut(t *testing.T) {
	t.Parallel()
	_, err := ask(t, "", Config{Timeout: 20 * time.Millisecond}, func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		<-r.Context().Done()
	})
	if want := "the speech service did not answer within 20ms"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestABadConfigurationIsRefused(t *testing.T) {
	t.Parallel()
	for want, config := range map[string]Config{
		"must begin with http": {URL: "127.0.0.1:18240", Model: "m"},
		"no name or password":  {URL: "http://a:" + key + "@127.0.0.1:18240", Model: "m"},
		"name of a model":      {URL: "http://127.0.0.1:18240"},
		"one line":             {URL: "http://127.0.0.1:18240", Model: "m", Key: key + "\nmore"},
	} {
		if _, err := New(config); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), key) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
