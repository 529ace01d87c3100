package gateway

import (
	"context"
	"encoding/binary"
	"net"
	"net/url"

	"github.com/fasthttp/websocket"
	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
	"github.com/vetel-rail/vetel/gateway/internal/phonecall"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
	"github.com/vetel-rail/vetel/voice/bridge"
)

func (s *Server) openPhoneCalls(context.Context) (err error) {
	if s.telephone.carrier == nil {
		return nil
	}
	config := phonecall.Config{
		Settings: s.telephone.settings, Carrier: s.telephone.carrier, Directory: s.phones, Voice: s.voice, Now: s.config.Now, Log: s.config.Log,
	}
	for _, book := range s.config.Lines {
		config.Lines = append(config.Lines, phonecall.Line{ID: book.ID, Board: s.boards[book.ID], Desk: func(post string) string {
			desk, _ := s.lines[book.ID].Callee(post, api.MyDispatcher) // without a district, any desk will do
			return desk
		}})
	}
	if s.phoneCalls, err = phonecall.New(config); err == nil {
		s.phones.Tap = s.phoneCalls.Tap
	}
	return err
}

func phoneCallRoutes() []carrierRoute {
	return []carrierRoute{
		{path: phonecall.IncomingPath, webhook: func(s *Server, c *fiber.Ctx, form url.Values) (string, error) {
			return s.phoneCalls.Incoming(c.Query("line"), form)
		}},
		{path: phonecall.AnsweredPath, webhook: func(s *Server, c *fiber.Ctx, form url.Values) (string, error) {
			return s.phoneCalls.Answered(c.Query(phonecall.LegQuery), form)
		}},
		{path: phonecall.ProgressPath, webhook: func(s *Server, c *fiber.Ctx, form url.Values) (string, error) {
			s.phoneCalls.Progress(c.Query(phonecall.LegQuery), form)
			return "", nil
		}},
		{path: phonecall.StreamPath + "/:line?", stream: (*Server).upgradeStream},
	}
}

func (s *Server) upgradeStream(c *fiber.Ctx) error {
	return s.acceptSocket(c, nil, func(conn *websocket.Conn, wire net.Conn) { s.phoneCalls.Stream(conn, wire) })
}

func (r request) dialPhone(at position, asked api.Dial) (any, error) {
	if len(asked.To) != 1 || asked.Train != "" || asked.Exchange != 0 || asked.Kind != "" && asked.Kind != api.CallConference {
		return nil, api.Errorf(api.Malformed, "a call by phone is a conference with one post in to, and no train or exchange")
	}
	return r.ringPhone(at, asked.To[0], switchboard.Ringing{Urgent: asked.Urgent})
}

func (r request) invitePhone(at position, asked api.Invitation, transfer bool) error {
	if asked.Call == "" {
		return api.Errorf(api.NoCall, "no call is named")
	}
	_, err := r.ringPhone(at, asked.To, switchboard.Ringing{Call: asked.Call, Transfer: transfer})
	return err
}

// ringPhone checks the desk's right first, so that nobody else can use up the rate limit.
func (r request) ringPhone(at position, to string, how switchboard.Ringing) (api.Call, error) {
	if r.server.phoneCalls == nil {
		return api.Call{}, api.Errorf(api.Unavailable, "phone fallback is off")
	}
	if !calls.IsDesk(at.post) {
		return api.Call{}, api.Errorf(api.Forbidden, "only a desk may ring a telephone")
	}
	post, err := at.line.Callee(at.post, to)
	if err != nil {
		return api.Call{}, err
	}
	return r.server.phoneCalls.Ring(at.line.Book.ID, r.socket, post, how)
}

// simAudio trades the microphone's sound for the earpiece's on a simulated phone's call.
func (r request) simAudio(said api.SimAudio) (any, error) {
	const fullScale = 1 << 15
	switch {
	case !carrier.IsNumber(said.Number):
		return nil, api.Errorf(api.BadField, "the number must be in E.164, as in +36305550123")
	case len(said.PCM)%2 != 0 || len(said.PCM) > 2*bridge.Rate:
		return nil, api.Errorf(api.Malformed, "pcm must be whole 16-bit samples, and at most %d of them", bridge.Rate)
	}
	call := callOn(r.server.telephone.standin.Phone(said.Number))
	if call == nil || call.Status() != "in-progress" {
		return nil, api.Errorf(api.NoCall, "the phone %s is in no call", said.Number)
	}
	samples := make([]float32, len(said.PCM)/2)
	for i := range samples {
		samples[i] = float32(int16(binary.LittleEndian.Uint16(said.PCM[2*i:]))) / fullScale
	}
	var heard api.SimAudio
	for _, sample := range bridge.Expand(nil, call.Converse(bridge.Compress(nil, samples))) {
		heard.PCM = binary.LittleEndian.AppendUint16(heard.PCM, uint16(int16(sample*fullScale)))
	}
	return heard, nil
}
