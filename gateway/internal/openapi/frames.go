package openapi

import (
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/cluster"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/timetable"
	"github.com/vetel-rail/vetel/recorder"
)

// Frame has a value of the type of a frame's data, and of its reply's. Either is nil if there is none.
type Frame struct {
	Name        string
	Data, Reply any
}

// ClientFrames are those that a client may send.
var ClientFrames = []Frame{
	{api.FrameTake, api.Take{}, api.Seat{}},
	{api.FrameWatch, api.Watch{}, nil},
	{api.FrameLeave, nil, nil},
	{api.FrameCommand, api.Command{}, api.Entry{}},
	{api.FramePreview, api.Command{}, messaging.Decision{}},
	{api.FrameSteps, nil, api.Steps{}},
	{api.FrameVisibility, api.Visibility{}, nil},
	{api.FrameOutlook, nil, api.Outlook{}},
	{api.FramePush, api.PushSubscription{}, nil},
	{api.FrameICE, nil, api.ICE{}},
	{api.FrameVoice, api.Description{}, api.Description{}},
	{api.FrameRestart, api.Description{}, api.Description{}},
	{api.FramePress, nil, api.Pressed{}},
	{api.FrameRelease, nil, nil},
	{api.FrameCall, api.Dial{}, api.Call{}},
	{api.FrameAnswer, api.CallRef{}, nil},
	{api.FrameHangUp, api.CallRef{}, nil},
	{api.FrameHold, api.CallRef{}, nil},
	{api.FrameTransfer, api.Invitation{}, nil},
	{api.FrameAdd, api.Invitation{}, nil},
	{api.FrameEmergency, api.Raise{}, api.Emergency{}},
	{api.FrameEmergencyGot, api.EmergencyRef{}, nil},
	{api.FrameEmergencyConfirm, api.EmergencyRef{}, nil},
	{api.FrameEmergencyEnd, api.EmergencyRef{}, nil},
	{api.FramePhone, nil, api.Phone{}},
	{api.FrameReceived, api.Received{}, nil},
	{api.FramePhoneSignOn, api.PhoneSignOn{}, api.PhoneCode{}},
	{api.FramePhoneSignOff, api.PhoneSignOff{}, nil},
	{api.FramePhoneSend, api.PhoneSend{}, nil},
	{api.FramePhoneConfirm, api.PhoneConfirm{}, api.Entry{}},
	{api.FrameSimPhone, api.SimAction{}, api.SimPhone{}},
	{api.FrameSimAudio, api.SimAudio{}, api.SimAudio{}},
}

// GatewayFrames are those that a gateway sends. The data of a reply is told by its request.
var GatewayFrames = []Frame{
	{Name: api.FrameReply},
	{Name: api.FrameError, Data: api.Error{}},
	{Name: api.FrameHeartbeat, Data: api.Heartbeat{}},
	{Name: api.FrameEntry, Data: api.Entry{}},
	{Name: api.FrameUnrecorded, Data: api.Entry{}},
	{Name: api.FrameSnapshot, Data: api.Snapshot{}},
	{Name: api.FrameHolders, Data: []api.Holder{}},
	{Name: api.FrameDisplaced, Data: api.Holder{}},
	{Name: api.FrameFloor, Data: api.Floor{}},
	{Name: api.FrameCalls, Data: api.Calls{}},
	{Name: api.FrameEmergency, Data: api.Emergency{}},
	{Name: api.FramePhone, Data: api.Phone{}},
	{Name: api.FrameSimPhone, Data: api.SimPhone{}},
}

// Kind is a kind of entry, with a value of its body's type.
type Kind struct {
	Name string
	Body any
}

// Nothing stands for a body that is left out.
type Nothing struct{}

// Act is what a person did, in a gateway's own chain.
type Act struct {
	// Person and Device are empty for what the gateway or its command line did.
	Person  api.Person        `json:"person"`
	Device  string            `json:"device"`
	Details map[string]string `json:"details,omitempty"`
}

// LineKinds are those of a line's journal.
var LineKinds = []Kind{
	{api.KindMessage, api.Message{}},
	{api.KindAlarm, api.Message{}},
	{api.KindEarlyDelivery, api.EarlyDelivery{}},
	{api.KindRemark, api.Remark{}},
	{api.KindPostTaken, api.PostTaken{}},
	{api.KindPostLeft, api.Holder{}},
	{api.KindHandoverOffered, api.HandoverOffered{}},
	{api.KindHandoverWithdrawn, api.Holder{}},
	{api.KindTransmission, api.Transmission{}},
	{api.KindTransmissionEnd, recorder.Seal{}},
	{api.KindCall, api.CallEvent{}},
	{api.KindEmergency, api.EmergencyEvent{}},
	{api.KindAttempt, api.Attempt{}},
	{api.KindPhoneNumber, api.PhoneNumber{}},
	{api.KindPhoneIn, api.PhoneIn{}},
	{api.KindRulebook, api.RulebookVersion{}},
	{api.KindTimetable, timetable.Timetable{}},
	{api.KindSnapshot, api.Saved{}},
	{api.KindOwner, api.Owner{}},
	{recorder.KindExpiry, recorder.Expiry{}},
	{api.KindExpired, Nothing{}},
}

// GatewayKinds are those that only a gateway's own chain has.
var GatewayKinds = append(append(
	kindsOf(Act{},
		"signed-in", "signed-out", "sign-ins-failed", "first-admin-added", "device-enrolled", "device-revoked", "staff-added",
		"staff-changed", "staff-removed", "password-set", "code-issued", "access-revoked", "staff-imported", "timetable-imported",
		api.KindSearched, api.KindViewed, api.KindPlayed, api.KindExported, "book-read", "backlog-read",
		"sent-for-transcription", "transcription-failed"),
	kindsOf(api.CaseEvent{},
		api.KindCaseOpened, api.KindCaseRenamed, api.KindCaseMarked, api.KindCaseUnmarked, api.KindCaseNoted, api.KindCaseClosed,
		api.KindCaseReopened)...),
	Kind{api.KindTranscript, api.Transcript{}}, Kind{api.KindRetention, api.Retention{}}, Kind{api.KindKept, api.Kept{}},
	Kind{"gateway-forgotten", cluster.Order{}},
)

func kindsOf(body any, names ...string) (kinds []Kind) {
	for _, name := range names {
		kinds = append(kinds, Kind{name, body})
	}
	return kinds
}

func (s *schemas) addFrames() {
	var sent, received []object
	var replies object
	for _, frame := range ClientFrames {
		sent = append(sent, s.ofFrame(frame, typed("null")))
		if frame.Reply != nil {
			replies = replies.with(frame.Name, s.of(frame.Reply))
		}
	}
	for _, frame := range GatewayFrames {
		received = append(received, s.ofFrame(frame, nil))
	}
	s.named["ClientFrame"] = typed("object").with("description", "A frame that a client sends on the socket.").with("oneOf", sent)
	s.named["GatewayFrame"] = typed("object").with("description", "A frame that the gateway sends on the socket.").with("oneOf", received)
	s.named["Replies"] = typed("object").with("description", "The data of a reply, by the type of its request. Other replies have none.").
		with("properties", replies)
}

// ofFrame takes the schema of what a frame without data may have in its place, or nil for a reply's any object.
func (s *schemas) ofFrame(frame Frame, blank object) object {
	required, data := []string{"type"}, typed("object")
	if frame.Data != nil {
		required, data = append(required, "data"), s.of(frame.Data)
	} else if blank != nil {
		data = object{{"anyOf", []object{s.of(Nothing{}), blank}}}
	}
	if _, mayBeBare := frame.Data.(api.Raise); mayBeBare {
		required = required[:1]
	}
	properties := object{{"type", object{{"const", frame.Name}}}, {"ref", typed("string")}, {"data", data}}
	return object{{"required", required}, {"properties", properties}}
}
