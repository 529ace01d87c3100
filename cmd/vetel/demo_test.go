package main

import (
	"bytes"
	"context"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"reflect"
	"syscall"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/voice/oggopus"
	"github.com/vetel-rail/vetel/voice/radio"
)

func startDemo(ctx context.Context, t *testing.T, dir string, flags ...string) (process *exec.Cmd, address string) {
	process = exec.CommandContext(ctx, must(os.Executable()), append(args("demo", "--data", dir, "--listen", "127.0.0.1:0"), flags...)...)
	process.Env, process.Stderr = append(os.Environ(), asProgram+"=1"), t.Output()
	out := must(process.StdoutPipe())
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = process.Process.Kill() // it has ended already unless the test failed
		_ = process.Wait()
	})
	return process, printedURL(t, out)
}

// work gives a permit and speaks, and returns once both are in the journal.
func work(ctx context.Context, t *testing.T, address string) (permit api.Entry, speech [][]byte) {
	const post = "dispatcher:Lenti"
	sealed := make(chan struct{}, 8)
	desk := must(must(client.SignIn(ctx, address, api.SignIn{Sample: "dispatcher"})).Connect(ctx, func(frame api.Frame) {
		var entry api.Entry
		if frame.Type == api.FrameEntry && json.Unmarshal(frame.Data, &entry) == nil && entry.Kind == api.KindTransmissionEnd {
			sealed <- struct{}{}
		}
	}))
	t.Cleanup(desk.Close)
	must(desk.Take(ctx, api.Take{Line: "23", Post: post}))
	// The person at the cab keeps a colleague from driving the train away.
	cab := must(must(client.SignIn(ctx, address, api.SignIn{Sample: "driver"})).Connect(ctx, nil))
	t.Cleanup(cab.Close)
	must(cab.Take(ctx, api.Take{Line: "23", Post: "driver:9721"}))
	must(desk.Send(ctx, api.Command{ID: "1", Post: post, Listener: "log", Form: "stock", Fields: map[string]string{"train": "9721", "place": "Lenti"}}))
	permit = must(desk.Send(ctx, api.Command{ID: "2", Post: post, Listener: "driver:9721", Form: "permit", Fields: map[string]string{"to": "Rédics"}}))

	talker, listener := must(radio.New(true)), must(radio.New(true))
	defer talker.Close()
	defer listener.Close()
	must(0, desk.ConnectRadio(ctx, talker))
	must(0, cab.ConnectRadio(ctx, listener))
	must(0, desk.Request(ctx, api.FramePress, nil, nil))
	// A radio that has only just connected may miss the beginning. Once it hears the end, the gateway has it all.
	for len(listener.Heard()) == 0 {
		speech = append(speech, []byte{0xf8, byte(len(speech)), byte(len(speech) >> 8)})
		must(0, talker.Play(ctx, speech[len(speech)-1:]))
	}
	for heard := []byte(nil); !bytes.Equal(heard, speech[len(speech)-1]); {
		heard = receive(ctx, t, listener.Heard())
	}
	must(0, desk.Request(ctx, api.FrameRelease, nil, nil))
	receive(ctx, t, sealed)
	return permit, speech
}

func receive[Value any](ctx context.Context, t *testing.T, from <-chan Value) (value Value) {
	t.Helper()
	select {
	case value = <-from:
	case <-ctx.Done():
		t.Fatal("nothing came")
	}
	return value
}

func TestAKilledDemoKeepsItsRecord(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dir := t.TempDir()
	process, address := startDemo(ctx, t, dir, "--no-morning")
	permit, speech := work(ctx, t, address)
	must(0, process.Process.Kill())
	if process.Wait() == nil {
		t.Fatal("the demo ended by itself")
	}
	vetel(t, "", args("verify", dir), 0, "is intact", "1 transmissions")

	process, address = startDemo(ctx, t, dir)
	reader := must(client.SignIn(ctx, address, api.SignIn{Sample: "investigator"}))
	found := must(reader.Search(ctx, "23", url.Values{"person": {"dispatcher"}, "kind": {"message,transmission"}})).Entries
	if len(found) != 3 || !reflect.DeepEqual(found[1], permit) {
		t.Fatalf("found %+v", found)
	}
	if played := must(oggopus.Read(bytes.NewReader(must(reader.Audio(ctx, "23", found[2].Number))))); !reflect.DeepEqual(played, speech) {
		t.Errorf("played %v, want %v", played, speech)
	}
	if holders := must(reader.State(ctx, "23")).State.Holders([]ledger.Leg{{From: "Lenti", To: "Rédics"}}); !reflect.DeepEqual(holders, []string{"9721"}) {
		t.Errorf("the section is held by %v", holders)
	}
	must(0, process.Process.Signal(syscall.SIGTERM))
	if err := process.Wait(); err != nil {
		t.Errorf("after SIGTERM: %v", err)
	}

	_, err := client.SignIn(ctx, serve(t, dir), api.SignIn{Sample: "dispatcher"})
	wantCode(t, err, api.BadCredentials)
}

func TestANewDemoHasAMorningThatVerifies(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	dir := t.TempDir()
	process, address := startDemo(ctx, t, dir)
	reader := must(client.SignIn(ctx, address, api.SignIn{Sample: "investigator"}))
	if cases, trains := must(reader.Cases(ctx, "23")), must(reader.State(ctx, "23")).State.Trains; len(cases) != 1 || len(trains) > 0 {
		t.Errorf("got the cases %+v and the trains %+v, want one case and an empty line", cases, trains)
	}
	must(0, process.Process.Signal(syscall.SIGTERM))
	must(0, process.Wait())
	vetel(t, "", args("verify", dir), 0, "is intact")
}
