package demo

import (
	"maps"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

func TestALoneDriverGetsAPermitAndAnOpposingTrain(t *testing.T) {
	s := newStage(t)
	s.askForPermit()
	s.until("a permit", permitted)

	var said []string
	for _, m := range s.messages("train=9721")[2:] {
		said = append(said, m.Form+" to "+m.Listener)
	}
	wanted := []string{"key-issue to " + cab, "request to " + lenti, "permit to station:Zalaegerszeg", "readback to " + lenti, "permit to " + cab}
	if !slices.Equal(said, wanted) {
		t.Errorf("the colleagues said %q, want %q", said, wanted)
	}
	for range 10 {
		s.turn(5 * time.Second)
	}
	line := s.line()
	if permit, _ := driversPermit(line); permit.Status != ledger.Pending {
		t.Errorf("without the person's read-back the permit is %s", permit.Status)
	}
	if place, holders := line.State.Trains["9722"].Position.Place, line.State.Holders([]ledger.Leg{{From: "Zalaegerszeg", To: "Bak"}}); place != "Bak" || !slices.Equal(holders, []string{"9721"}) {
		t.Errorf("the opposing train is at %q, and the section is held by %v", place, holders)
	}
	s.wantCleanRecord()
}

func TestAPersonsRequestWaitsForAPersonToGrantIt(t *testing.T) {
	s := newStage(t)
	driver := s.sit(cab)
	driver.say(lenti, "register", map[string]string{"place": "Bak", "length": "48"})
	driver.say(lenti, "request", map[string]string{"to": "Gutorfölde"})
	for range personsAfter / time.Second {
		s.turn(time.Second)
	}
	if line := s.line(); len(line.State.Permits) > 0 {
		t.Fatalf("granted early: %+v", line.State.Permits)
	}
	s.until("a permit", permitted)
}

func TestALoneDispatcherGetsTrafficThatRunsToItsEnds(t *testing.T) {
	s := newStage(t)
	s.turn(time.Minute)
	s.turn(0)
	if !empty(s.line()) {
		t.Fatal("trains run with nobody there")
	}
	desk := s.sit(lenti)
	s.until("two requests", func(line view) bool { return len(line.State.Exchanges) == 2 })
	if line := s.line(); len(line.State.Permits) > 0 || !line.personAt(lenti) {
		t.Fatalf("a colleague did the person's work: %+v", line)
	}

	// The person grants one of the two, is refused the other, and leaves the rest to a colleague.
	desk.say("driver:9723", "permit", map[string]string{"to": "Csömödér-Páka"})
	var preview messaging.Decision
	opposing := api.Command{Post: lenti, Listener: "driver:9724", Form: "permit", Fields: map[string]string{"to": "Gutorfölde"}}
	if err := desk.Request(s.ctx, api.FramePreview, opposing, &preview); err != nil || preview.Outcome != messaging.Refused {
		t.Errorf("the opposing permit: %v %v", preview.Outcome, err)
	}
	if err := desk.Leave(s.ctx); err != nil {
		t.Fatal(err)
	}
	s.until("an empty line", empty)
	ends := map[string]string{}
	for _, m := range s.messages("form=terminate") {
		ends[m.Train] = m.Fields["place"]
	}
	if !maps.Equal(ends, map[string]string{"9723": "Rédics", "9724": "Zalaegerszeg"}) {
		t.Errorf("the trains ended at %v", ends)
	}
	s.turn(0)
	if holders := s.line().Holders; len(holders) != len(s.director.book.Posts) {
		t.Errorf("posts held on an empty line: %+v", holders)
	}
	s.wantCleanRecord()
}

func TestAColleagueYieldsAndTakesOverFromSomeoneAbsent(t *testing.T) {
	s := newStage(t)
	s.turn(0)
	holder := func() api.Holder {
		h, _ := s.line().holder(lenti)
		return h
	}
	if h := holder(); !h.Person.Simulated || !h.Online {
		t.Fatalf("at first: %+v", h)
	}
	desk := s.sit(lenti)
	s.turn(2 * awayFor)
	s.turn(0)
	desk.Close()
	for holder().Online {
		if holder().Person.Simulated {
			t.Fatal("a colleague has the post of a person who was there")
		}
		runtime.Gosched()
	}
	s.turn(awayFor - time.Second)
	s.turn(time.Second)
	if h := holder(); h.Person.Simulated {
		t.Fatal("taken over too soon")
	}
	s.turn(0)
	if h := holder(); !h.Person.Simulated || !h.Online {
		t.Fatalf("after the wait: %+v", h)
	}
}

func TestColleaguesGoOnAfterACrash(t *testing.T) {
	s := newStage(t)
	s.askForPermit()
	s.until("a permit", permitted)
	s.crash()
	s.until("the absent driver's train under way", func(line view) bool { return line.State.Trains["9721"].Position.Moving })
	s.crash()
	s.until("an empty line", empty)
	s.wantCleanRecord()
}

func TestAColleagueLeavesAPlainPhoneItsPost(t *testing.T) {
	s := newStage(t)
	desk := s.sit(lenti)
	desk.say("log", "stock", map[string]string{"train": "9721", "place": "Bak"})
	signOn := map[string]string{"post": "driver:9721", "number": "+36305550123", "name": "Minta Máté"}
	must(0, desk.Request(s.ctx, "phone-sign-on", signOn, nil))
	s.turn(2 * awayFor)
	s.turn(0)
	if holder, _ := s.line().holder("driver:9721"); holder.Device != api.PlainPhone {
		t.Errorf("the post went to %+v", holder)
	}
}

func TestAHiddenHandheldIsNotAbsent(t *testing.T) {
	s := newStage(t)
	s.sit(lenti)
	driver := s.sit(cab)
	must(0, driver.Request(s.ctx, "visibility", map[string]bool{"hidden": true}, nil))
	for range 4 {
		s.turn(awayFor)
	}
	if line := s.line(); !line.personAt(cab) || len(line.State.Trains) > 0 {
		t.Fatalf("the dispatcher was taken to be alone: %+v", line)
	}
	driver.Close()
	s.until("traffic in place of the driver", func(line view) bool {
		_, held := line.holder(cab)
		return !held && len(line.State.Trains) > 0
	})
}
