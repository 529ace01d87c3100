package ledger

import "time"

// Order is a numbered written order, from its issue until another order revokes it or its train ends.
type Order struct {
	Number int    `json:"number"`
	Train  string `json:"train"`
	Status Status `json:"status"`
	// PassedOn marks an order that a new driver has yet to read back.
	PassedOn bool     `json:"passedOn,omitempty"`
	Issued   Exchange `json:"issued"`
}

// Possession is track closed for works.
type Possession struct {
	Exchange int    `json:"exchange"`
	Thread   int    `json:"thread"`
	Form     string `json:"form"`
	Holder   string `json:"holder"`
	Phone    string `json:"phone,omitempty"`
	Legs     []Leg  `json:"legs"`
	Status   Status `json:"status"`
}

// Works is a planned possession: the consent to it, or the entry in a works instruction that names its leader.
type Works struct {
	Legs   []Leg  `json:"legs"`
	Leader string `json:"leader,omitempty"`
	Phone  string `json:"phone,omitempty"`
}

// Matter is something that one message has begun and another must end, such as shunting or a fault.
type Matter struct {
	Kind    string    `json:"kind"`
	Train   string    `json:"train,omitempty"`
	Place   string    `json:"place,omitempty"`
	Item    string    `json:"item,omitempty"`
	Speaker string    `json:"speaker"`
	Words   Text      `json:"words"`
	Thread  int       `json:"thread,omitempty"`
	Since   time.Time `json:"since"`
	// Bars marks a matter that keeps its train, or if it has none every train, out of its place.
	Bars bool `json:"bars,omitempty"`
}

// Task is a message that the procedure expects next. It holds up no permit.
type Task struct {
	Form     string            `json:"form"`
	Speaker  string            `json:"speaker"`
	Listener string            `json:"listener"`
	Train    string            `json:"train,omitempty"`
	Fields   map[string]string `json:"fields,omitempty"`
	Thread   int               `json:"thread,omitempty"`
	// MasterKey is the key that a train ended with, in the task of taking it back.
	MasterKey string `json:"masterKey,omitempty"`
	// Check makes a message with other values than Fields a mismatch.
	Check   bool      `json:"check,omitempty"`
	Due     time.Time `json:"due,omitzero"`
	Overdue bool      `json:"overdue,omitempty"`
}
