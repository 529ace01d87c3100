package daytest

import (
	"crypto/rand"
	"strconv"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/voice/radio"
)

// mostRepeats is how often something is said again because its recording did not count, as on a stalled machine.
const mostRepeats = 3

func (l *line) switchOn(p *person) {
	if p.radio == nil {
		var err error
		p.radio, err = radio.New(true)
		l.check(err)
		l.check(p.socket.ConnectRadio(l.ctx, p.radio))
	}
}

// say speaks over WebRTC on the call that both are tuned to, and returns the transmission's number.
func (l *line) say(speaker, listener *person) uint64 {
	l.switchOn(speaker)
	l.switchOn(listener)
	for len(listener.radio.Heard()) > 0 {
		<-listener.radio.Heard()
	}
	before := speaker.knows().said
	l.check(speaker.socket.Talk(l.ctx, speaker.radio, l.speech))
	l.await(speaker, func(k known) bool { return k.said > before })
	said := speaker.knows().said
	// The floor is free again once the transmission is sealed.
	l.await(speaker, func(k known) bool { return k.sealed >= said })
	if l.counts[spoken]++; len(listener.radio.Heard()) > 0 {
		l.counts[heard]++
	}
	return said
}

// speakPermit gives a permit on a private call. Its issuer logs it, and then the read-back as they heard it.
func (l *line) speakPermit(issuer, listener *person, permit api.Command) {
	call, err := issuer.socket.Call(l.ctx, api.Dial{To: []string{listener.post}})
	l.check(err)
	l.check(listener.socket.Answer(l.ctx, call.ID))
	log := func(speaker, hearer *person, command api.Command, want messaging.Outcome) api.Message {
		for repeats := 0; ; repeats++ {
			command.ID, command.Spoken = rand.Text(), &api.Spoken{By: speaker.post, Transmissions: []uint64{l.say(speaker, hearer)}}
			message := l.submit(issuer, command)
			if message.AudioFault == "" || repeats == mostRepeats {
				return l.expect(message, want)
			}
			l.counts[saidAgain]++
		}
	}
	issued := log(issuer, listener, permit, messaging.OK)
	answer := api.Command{Post: issuer.post, Listener: issuer.post, Form: messaging.ReadBack, Exchange: issued.Exchange, Fields: fields{}}
	for _, field := range issued.Effects.Exchanges[strconv.Itoa(issued.Exchange)].ReadBack {
		answer.Fields[field] = issued.Fields[field]
	}
	if l.chance(wrongByVoice, 5) {
		log(listener, issuer, misheard(answer), messaging.Mismatch)
	}
	log(listener, issuer, answer, messaging.OK)
	l.check(issuer.socket.HangUp(l.ctx, call.ID))
}
