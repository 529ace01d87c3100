package api

import "time"

// MaxUpload bounds a file to be imported, in bytes.
const MaxUpload = 32 << 20

// Credentials is the body of a sign-in.
type Credentials struct {
	SignIn
	// Voucher is that of this client's last Admission for the same person. With it, wrong guesses by others do not
	// hold the sign-in up. One that is void is ignored.
	Voucher string `json:"voucher,omitempty"`
}

// Admission is a new session, with what the client should keep for the next time.
type Admission struct {
	Session
	// Voucher is given to whoever has shown or set a password. It opens nothing by itself.
	Voucher string `json:"voucher,omitempty"`
	// Key is given once, to a device that has just been enrolled. It opens sessions until it is revoked.
	Key string `json:"key,omitempty"`
}

// DeviceKey is what an enrolled device shows.
type DeviceKey struct {
	Key string `json:"key"`
}

// Code is the part of an enrolment link after the #.
type Code struct {
	Code string `json:"code"`
}

// CodePurpose says what a code is for.
type CodePurpose struct {
	// FirstAdmin is true for the link that makes the first administrator. It has no Person.
	FirstAdmin  bool   `json:"firstAdmin,omitempty"`
	Person      Person `json:"person,omitzero"`
	HasPassword bool   `json:"hasPassword"`
}

// Enrol uses a code up to enrol the device that sends it.
type Enrol struct {
	Code string `json:"code"`
	// Label tells the device from the person's others on the admin page.
	Label string `json:"label,omitempty"`
	// Password may be set by a person who has none.
	Password string `json:"password,omitempty"`
}

// FirstAdmin makes the first administrator, with the code that the gateway gave out at its start.
type FirstAdmin struct {
	Code     string `json:"code"`
	ID       string `json:"id"`
	Name     string `json:"name"`
	Password string `json:"password"`
}

// Roster is everybody on the staff, and what they can be given.
type Roster struct {
	People []Member `json:"people"`
	Roles  []string `json:"roles"`
	Lines  []Line   `json:"lines"`
}

// Details are what an administrator sets of a person.
type Details struct {
	Name  string   `json:"name"`
	Roles []string `json:"roles"`
	// Lines are those that the person is qualified for. None means every line.
	Lines []string `json:"lines"`
	// Phone is in E.164, or empty.
	Phone string `json:"phone"`
}

// NewMember adds a person. Without a password, they get in by enrolment.
type NewMember struct {
	ID string `json:"id"`
	Details
	Password string `json:"password,omitempty"`
}

// Member is a person as an administrator sees them.
type Member struct {
	ID string `json:"id"`
	Details
	HasPassword bool `json:"hasPassword"`
	// Devices are the newest first.
	Devices []Device `json:"devices"`
}

// Device is an enrolled device. Its ID is the device of its sessions, and so of the record.
type Device struct {
	ID       string    `json:"id"`
	Label    string    `json:"label"`
	Enrolled time.Time `json:"enrolled"`
	// Seen is when it last opened a session.
	Seen time.Time `json:"seen"`
	// State is one of DeviceActive, DeviceRevoked and DeviceLapsed.
	State string `json:"state"`
}

// The states of a Device.
const (
	DeviceActive  = "active"
	DeviceRevoked = "revoked"
	DeviceLapsed  = "lapsed"
)

// NewPassword replaces a person's password.
type NewPassword struct {
	Password string `json:"password"`
}

// EnrolmentCode enrols one device for a person. It cannot be shown again.
type EnrolmentCode struct {
	Code string `json:"code"`
	Link string `json:"link"`
	// QR is the link as a picture, in a data: URL.
	QR      string    `json:"qr"`
	Expires time.Time `json:"expires"`
}
