package ledger

import "time"

// Text is one sentence or label, by language code.
type Text map[string]string

// Direction is the way a train runs: that of odd numbers, or that of even ones.
type Direction string

// The two directions of a line.
const (
	Odd  Direction = "odd"
	Even Direction = "even"
)

// Opposite returns the other direction.
func (d Direction) Opposite() Direction {
	if d == Odd {
		return Even
	}
	return Odd
}

// Leg is the line between two places, in the direction of travel. In a list of legs each is one section.
type Leg struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// Reverse returns the same section travelled the other way.
func (l Leg) Reverse() Leg { return Leg{From: l.To, To: l.From} }

// SameSection reports whether both legs use one section, in whichever direction.
func (l Leg) SameSection(other Leg) bool { return l == other || l == other.Reverse() }

// Position is where a train was last reported: in a Place, or on a Leg. It is zero before the first report.
type Position struct {
	Place    string    `json:"place,omitempty"`
	Leg      Leg       `json:"leg,omitzero"`
	AtSignal bool      `json:"atSignal,omitempty"`
	Moving   bool      `json:"moving,omitempty"`
	Chainage string    `json:"chainage,omitempty"`
	Since    time.Time `json:"since,omitzero"`
}

// Train is what has been reported of one train.
type Train struct {
	Number     string    `json:"number"`
	Direction  Direction `json:"direction"`
	Registered bool      `json:"registered,omitempty"`
	// Stock marks a train that was entered by stock-taking, and so counts as signed on in every way.
	Stock    bool      `json:"stock,omitempty"`
	SignedOn time.Time `json:"signedOn,omitzero"`
	Driver   string    `json:"driver,omitempty"`
	Kind     string    `json:"kind,omitempty"`
	Length   int       `json:"length,omitempty"`
	Radio    string    `json:"radio,omitempty"`
	Phone    string    `json:"phone,omitempty"`
	Key      string    `json:"key,omitempty"`
	// Crew lists the posts that have signed on to the train.
	Crew     []string `json:"crew,omitempty"`
	Position Position `json:"position,omitzero"`
	// Legs and Tracks are what it has entered and not been reported clear of.
	Legs   []Leg   `json:"legs,omitempty"`
	Tracks []Track `json:"tracks,omitempty"`
	// Trailing are the sections that protect it while it stands at a place with no signal.
	Trailing []Leg `json:"trailing,omitempty"`

	Boarded     bool `json:"boarded,omitempty"`
	CommsFailed bool `json:"commsFailed,omitempty"`
	Overdue     bool `json:"overdue,omitempty"`
	LockedIn    bool `json:"lockedIn,omitempty"`
	Failed      bool `json:"failed,omitempty"`
	// Halted marks a train that was ordered to stop, and has not been told to go on.
	Halted bool `json:"halted,omitempty"`
	// HaltedAfter is the last exchange before that order. Only a later permit ends it.
	HaltedAfter int `json:"haltedAfter,omitempty"`
	// Working marks a train that went out to a chainage, and may come back either way.
	Working bool   `json:"working,omitempty"`
	Rescue  Rescue `json:"rescue,omitzero"`
	// LatestPermit is the exchange number of its newest permit, which may be gone from the ledger.
	LatestPermit int `json:"latestPermit,omitempty"`
	// Thread is the conversation that its reports belong to.
	Thread      int     `json:"thread,omitempty"`
	LastArrival Arrival `json:"lastArrival,omitzero"`
}

// StockKey is the Key of a train that was entered by stock-taking, and whose key nobody has named.
const StockKey = "stock"

// MasterKey returns the number of the master key that the train's crew was given, if there is one.
func (t Train) MasterKey() string {
	if t.Key == StockKey {
		return ""
	}
	return t.Key
}

// Rescue names the failed train that an engine has been sent to, and the place that it was sent from, if it
// came from outside the block.
type Rescue struct {
	Train string `json:"train"`
	From  string `json:"from"`
}

// Arrival keeps what is needed to take an arrival report back.
type Arrival struct {
	Speaker  string   `json:"speaker"`
	Leg      Leg      `json:"leg"`
	AtSignal bool     `json:"atSignal,omitempty"`
	Before   Position `json:"before,omitzero"`
	// Permitted is false for a report that contradicted the ledger.
	Permitted bool `json:"permitted,omitempty"`
	// Legs and Tracks are what a permitted arrival freed, or what any other blocked that was not held before.
	Legs      []Leg   `json:"legs,omitempty"`
	Tracks    []Track `json:"tracks,omitempty"`
	Retracted bool    `json:"retracted,omitempty"`
}

// Status is how far a permit, order, key release or possession has come. It holds its track in every status.
type Status string

// Only InForce may be acted on.
const (
	Pending     Status = "pending"
	InForce     Status = "in-force"
	Superseded  Status = "superseded"
	Withdrawing Status = "withdrawing"
	// Occupied is a hold that rests on a report, not on a permit.
	Occupied Status = "occupied"
)

// Permit is an authority to move, from its issue until it is used up or its withdrawal is read back.
type Permit struct {
	Exchange int    `json:"exchange"`
	Thread   int    `json:"thread"`
	Train    string `json:"train"`
	Issuer   string `json:"issuer"`
	Holder   string `json:"holder"`
	// Legs are the sections that the train has not yet been reported clear of.
	Legs []Leg  `json:"legs"`
	To   string `json:"to"`
	// ToSignal ends the permit at the entry signal of To.
	ToSignal bool `json:"toSignal,omitempty"`
	// Chainage ends the permit at that point of the open line, short of To.
	Chainage string `json:"chainage,omitempty"`
	// LineClear marks an agreement between two desks, on which no driver may move.
	LineClear bool   `json:"lineClear,omitempty"`
	Status    Status `json:"status"`
	Used      bool   `json:"used,omitempty"`
	// Unstaffed lists the block posts that opened only after the train could have passed them.
	Unstaffed []string `json:"unstaffed,omitempty"`
	// Withdrawal is the exchange whose read-back ends the permit.
	Withdrawal int `json:"withdrawal,omitempty"`
	// Issued is its exchange, kept so that a new driver can read it back.
	Issued Exchange `json:"issued,omitzero"`
}

// Hold is one train's claim on a section (Leg) or on a station track (Place and Track).
type Hold struct {
	Train  string `json:"train"`
	Leg    Leg    `json:"leg,omitzero"`
	Place  string `json:"place,omitempty"`
	Track  string `json:"track,omitempty"`
	Status Status `json:"status"`
	// Contested means that a report has put something else on the same track.
	Contested bool `json:"contested,omitempty"`
}

// Exchange is a message that still waits for an answer: a request for its grant, an order for its read-back.
type Exchange struct {
	Number   int               `json:"number"`
	Thread   int               `json:"thread"`
	Form     string            `json:"form"`
	Speaker  string            `json:"speaker"`
	Listener string            `json:"listener"`
	Train    string            `json:"train,omitempty"`
	Fields   map[string]string `json:"fields"`
	Words    Text              `json:"words"`
	Opened   time.Time         `json:"opened"`
	// ReadBack names the fields that the listener has still to repeat.
	ReadBack []string `json:"readBack,omitempty"`
	// Witnesses lists the witnesses still needed. Any one post of a list can answer for it.
	Witnesses [][]string `json:"witnesses,omitempty"`
	// Safety names the fields that listener and witnesses repeat, and Extra those that the listener adds.
	Safety []string `json:"safety,omitempty"`
	Extra  []string `json:"extra,omitempty"`
	// Person is the id of who spoke.
	Person string `json:"person,omitempty"`
	// Asked marks a request.
	Asked   bool `json:"asked,omitempty"`
	Overdue bool `json:"overdue,omitempty"`
}

// Keys is a station's points unlocked for a crew's shunting (Train and Side) or for a worker.
type Keys struct {
	Exchange int       `json:"exchange"`
	Thread   int       `json:"thread"`
	Place    string    `json:"place"`
	Holder   string    `json:"holder"`
	Train    string    `json:"train,omitempty"`
	Side     string    `json:"side,omitempty"`
	Until    time.Time `json:"until,omitzero"`
	Status   Status    `json:"status"`
	Overdue  bool      `json:"overdue,omitempty"`
}

// Track names one track of a station.
type Track struct {
	Place string `json:"place"`
	Track string `json:"track"`
}

// Crossing is a timetabled meeting of two trains.
type Crossing struct {
	Place  string    `json:"place"`
	Trains [2]string `json:"trains"`
	// Planned is when the timetable has them meet. It is zero for a crossing that was entered by hand.
	Planned time.Time `json:"planned,omitzero"`
}

// Alarm stays in the ledger until a dispatcher acknowledges it.
type Alarm struct {
	Number int       `json:"number"`
	Code   string    `json:"code"`
	Text   Text      `json:"text"`
	Trains []string  `json:"trains,omitempty"`
	Raised time.Time `json:"raised"`
}
