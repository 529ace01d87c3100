package demo

import (
	"errors"
	"fmt"
	"net"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/recorder"
)

func wantRefusal(t *testing.T, config gateway.Config, cause string) {
	t.Helper()
	running, err := Start(t.Context(), Config{Config: config, Morning: true})
	if err == nil {
		t.Fatal(errors.Join(errors.New("the demo started"), running.Close()))
	}
	if !strings.Contains(err.Error(), cause) || recorder.Exists(config.Data) {
		t.Errorf("got %q, want %q and no archive", err, cause)
	}
}

func TestTheDemoListensOnLoopbackOnly(t *testing.T) {
	t.Parallel()
	// The port is held here, so that even a broken guard could not open it to the network.
	held := must(net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	defer held.Close()
	for _, host := range []string{"", "0.0.0.0", "[::]"} {
		address := fmt.Sprintf("%s:%d", host, held.Addr().(*net.TCPAddr).Port)
		wantRefusal(t, gateway.Config{Data: t.TempDir(), Listen: address}, "loopback only")
	}
}

func TestTheDemoKeepsOutOfAFolderWithARoster(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	roster := must(staff.Open(dir))
	person := staff.Person{ID: "d001", Name: "Minta Anna", Roles: []string{"dispatcher"}}
	if err := errors.Join(roster.Add(t.Context(), person, "próba jelszó 1"), roster.Close()); err != nil {
		t.Fatal(err)
	}
	wantRefusal(t, gateway.Config{Data: dir, Listen: "127.0.0.1:0"}, "has a staff roster")
}
