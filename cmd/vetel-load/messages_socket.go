package main

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"net/http"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
)

// The parts of a WebSocket frame's first two bytes (RFC 6455, 5.2).
const (
	finalBit, maskBit              = 0x80, 0x80
	twoByteLength, eightByteLength = 126, 127
)

// polledSocket is a WebSocket's client side, for a gateway that fragments no frame.
type polledSocket struct {
	write func([]byte) error
	// notice is given each text frame, and must not keep it.
	notice func(frame []byte) error
	// partial is the start of a frame whose rest has not come.
	partial []byte
}

// open calls fail at the first thing that goes wrong afterwards.
func (s *polledSocket) open(ctx context.Context, p *poller, url, token string, fail func(error)) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url+api.Root+"/socket", nil)
	if err != nil {
		return err
	}
	request.Header = http.Header{
		"Authorization": {"Bearer " + token}, "Connection": {"Upgrade"}, "Upgrade": {"websocket"},
		"Sec-Websocket-Version": {"13"}, "Sec-Websocket-Key": {"AAAAAAAAAAAAAAAAAAAAAA=="}, "Sec-Websocket-Protocol": {api.Subprotocol},
	}
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", request.Host)
	if err != nil {
		return err
	}
	stop := context.AfterFunc(ctx, func() { conn.Close() })
	defer stop()
	if s.partial, err = shakeHands(conn, request); err != nil {
		return errors.Join(err, conn.Close())
	}
	tcp, _ := conn.(*net.TCPConn)
	return p.adopt(tcp, func(write func([]byte) error) func([]byte, error) bool {
		s.write = write
		return func(data []byte, err error) bool {
			if err == nil {
				err = s.take(data)
			}
			if err != nil {
				fail(err)
			}
			return err == nil
		}
	})
}

// shakeHands returns what has come after the answer.
func shakeHands(conn net.Conn, request *http.Request) ([]byte, error) {
	if err := request.Write(conn); err != nil {
		return nil, err
	}
	reader := bufio.NewReaderSize(conn, 512)
	response, err := http.ReadResponse(reader, request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusSwitchingProtocols {
		return nil, fmt.Errorf("the socket was answered %s", response.Status)
	}
	return reader.Peek(reader.Buffered())
}

// take is given the connection's bytes as they come.
func (s *polledSocket) take(data []byte) (err error) {
	if len(s.partial) > 0 {
		data = append(s.partial, data...)
	}
	for payload, rest, whole := cutFrame(data); whole && err == nil; payload, rest, whole = cutFrame(data) {
		switch data[0] {
		case finalBit | websocket.TextMessage:
			err = s.notice(payload)
		case finalBit | websocket.PingMessage:
			err = s.send(websocket.PongMessage, payload)
		default:
			err = fmt.Errorf("the gateway sent a frame that begins with %#x", data[0])
		}
		data = rest
	}
	s.partial = append([]byte(nil), data...)
	return err
}

func cutFrame(data []byte) (payload, rest []byte, whole bool) {
	var header, size uint64
	switch {
	case len(data) >= 2 && data[1] < twoByteLength:
		header, size = 2, uint64(data[1])
	case len(data) >= 4 && data[1] == twoByteLength:
		header, size = 4, uint64(binary.BigEndian.Uint16(data[2:]))
	case len(data) >= 10 && data[1] == eightByteLength:
		header, size = 10, binary.BigEndian.Uint64(data[2:])
	}
	if header == 0 || size > uint64(len(data))-header {
		return nil, data, false
	}
	return data[header : header+size], data[header+size:], true
}

// send is safe for concurrent use, since a frame is one write. The payload must be under 64 KiB.
func (s *polledSocket) send(opcode byte, payload []byte) error {
	frame := append(make([]byte, 0, 8+len(payload)), finalBit|opcode, maskBit|byte(min(len(payload), twoByteLength)))
	if len(payload) >= twoByteLength {
		frame = binary.BigEndian.AppendUint16(frame, uint16(len(payload)))
	}
	frame = append(frame, 0, 0, 0, 0) // a mask that changes nothing
	return s.write(append(frame, payload...))
}
