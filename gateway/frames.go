package gateway

import (
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
)

// handler returns the data of a frame's reply.
type handler func(request, json.RawMessage) (any, error)

// orderedFrames may wait for the disk, and are handled in the order sent.
var orderedFrames = map[string]handler{
	api.FrameTake:    withData(request.take),
	api.FrameWatch:   withData(request.watch),
	api.FrameLeave:   atSeat(request.leave),
	api.FrameCommand: withData(request.command),
	api.FramePreview: withData(request.preview),
	api.FrameSteps:   atSeat(request.steps),

	api.FramePhone:        atSeat(request.phone),
	api.FrameReceived:     onPhone(false, request.received),
	api.FramePhoneSignOn:  onPhone(false, request.phoneSignOn),
	api.FramePhoneSignOff: onPhone(true, request.phoneSignOff),
	api.FramePhoneSend:    onPhone(true, request.phoneSend),
	api.FramePhoneConfirm: onPhone(true, request.phoneConfirm),
}

// promptFrames never wait for the disk, and so pass the others.
var promptFrames = map[string]handler{
	api.FrameICE:     withData(request.ice),
	api.FrameVoice:   onBoard(request.joinVoice),
	api.FrameRestart: onBoard(request.restartVoice),
	api.FramePress:   onBoard(request.press),
	api.FrameRelease: onBoard(request.release),

	api.FrameCall:     onBoard(request.dial),
	api.FrameAnswer:   onCall((*switchboard.Switchboard).Answer),
	api.FrameHold:     onCall((*switchboard.Switchboard).Hold),
	api.FrameHangUp:   onCall((*switchboard.Switchboard).HangUp),
	api.FrameTransfer: inviting(true),
	api.FrameAdd:      inviting(false),

	api.FrameEmergency:        withData(request.raise),
	api.FrameEmergencyGot:     receiving(false),
	api.FrameEmergencyConfirm: receiving(true),
	api.FrameEmergencyEnd:     onBoard(request.endEmergency),
}

var errNoPost = api.Errorf(api.NotYourPost, "take a post first")

// request is a socket with its person's rights as they are for one frame.
type request struct {
	*socket
	who caller
}

// handle answers one frame with a reply or an error, now or in its turn.
func (c *socket) handle(data []byte, text bool) {
	var frame api.Frame
	err := decode(data, &frame)
	if err == nil && text && c.passOn(frame, data) {
		return
	}
	prompt, ordered := promptFrames[frame.Type], orderedFrames[frame.Type]
	if frame.Type == api.FrameSimPhone && c.server.telephone.standin != nil {
		ordered = withData(request.simPhone)
	}
	if frame.Type == api.FrameSimAudio && c.server.telephone.standin != nil {
		prompt = withData(request.simAudio)
	}
	tooFast := !c.local && c.server.tooFast(c.session, frame.Type)
	switch {
	case err != nil:
	case !text:
		err = api.Errorf(api.Malformed, "a frame must be sent as text, not as binary")
	case tooFast:
		c.refuse(frame, c.answerOnce(frame), errTooFast)
		return
	case prompt != nil:
		c.run(prompt, frame, c.answerOnce(frame))
		return
	case ordered == nil:
		err = api.Errorf(api.UnknownFrame, "there is no frame of type %q", frame.Type)
	}
	answer := c.answerOnce(frame)
	if err != nil {
		if !c.inOrder(func() { answer(nil, err) }) {
			answer(nil, err)
		}
		return
	}
	c.enqueue(ordered, frame, answer)
}

// enqueue handles a frame in its turn. An urgent command does not wait long for that, nor for the disk.
func (c *socket) enqueue(handle handler, frame api.Frame, answer func(any, error)) {
	stop := func() bool { return true }
	if frame.Type == api.FrameCommand {
		stop = time.AfterFunc(c.server.patience(), c.hastener(frame, answer)).Stop
	}
	accepted := c.inOrder(func() {
		defer stop()
		c.run(handle, frame, answer)
	})
	if !accepted {
		stop()
		c.refuse(frame, answer, api.Errorf(api.Unavailable, "%d earlier frames still wait for the journal; try again", maxInOrder))
	}
}

// refuse answers a frame that is over a limit. An urgent command is delivered all the same.
func (c *socket) refuse(frame api.Frame, answer func(any, error), refusal error) {
	c.hastener(frame, answer)()
	answer(nil, refusal)
}

func (c *socket) run(handle handler, frame api.Frame, answer func(any, error)) {
	defer c.server.survive(func(err error) { answer(nil, err) })
	who, err := c.caller()
	if err != nil {
		answer(nil, err)
		return
	}
	answer(handle(request{c, who}, frame.Data))
}

// survive is deferred. It makes a panic the failure of one request, as Fiber does for its own goroutines.
func (s *Server) survive(fail func(error)) {
	if cause := recover(); cause != nil {
		fail(fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
	}
}

// answerOnce returns what answers a frame. Only its first call counts.
func (c *socket) answerOnce(frame api.Frame) func(any, error) {
	ref, isReceipt := frame.Ref, frame.Type == api.FrameReceived
	var answered atomic.Bool
	return func(reply any, err error) {
		switch {
		case errors.Is(err, errSignedOut):
			c.end(err)
		case answered.Swap(true), c.ctx.Err() != nil:
		case err != nil:
			c.Push(live.Encode(api.FrameError, ref, c.server.explain(err)))
		case isReceipt && c.line.Load().Crowded():
			c.PushLater(live.Encode(api.FrameReply, ref, reply))
		default:
			c.Push(live.Encode(api.FrameReply, ref, reply))
		}
	}
}

// hastener returns what delivers and answers a frame at once, if it is an urgent command.
func (c *socket) hastener(frame api.Frame, answer func(any, error)) func() {
	return func() {
		var command api.Command
		who, err := c.caller()
		if err != nil || frame.Type != api.FrameCommand || decode(frame.Data, &command) != nil {
			return
		}
		if line, err := (request{c, who}).followed(); err == nil {
			hasten(who, line, command, func(entry api.Entry) { answer(entry, nil) })
		}
	}
}

// withData reads a frame's data. A frame without any counts as an empty object if its data may be that.
func withData[Data any](handle func(request, Data) (any, error)) handler {
	return func(r request, raw json.RawMessage) (any, error) {
		var data Data
		switch any(data).(type) {
		case struct{}, api.Raise:
			if len(raw) == 0 {
				return handle(r, data)
			}
		}
		if err := decode(raw, &data); err != nil {
			return nil, err
		}
		return handle(r, data)
	}
}

func atSeat(handle func(request, *live.Line, api.Holder) (any, error)) handler {
	return withData(func(r request, _ struct{}) (any, error) {
		line, holder, err := r.seat()
		if err != nil {
			return nil, err
		}
		return handle(r, line, holder)
	})
}
