package api

import "github.com/vetel-rail/vetel/messaging/ledger"

// Figures measures the exchanges that began in a period. It names no person, post or train.
type Figures struct {
	// From and To are the first and the last day, as in 2026-03-02.
	From  string        `json:"from"`
	To    string        `json:"to"`
	Total Measures      `json:"total"`
	Days  []DayFigures  `json:"days"`
	Lines []LineFigures `json:"lines"`
	// Expired is true if retention has removed part of the period's journal, which is then not counted.
	Expired bool `json:"expired,omitempty"`
}

// LineFigures is one line's part of the Figures.
type LineFigures struct {
	Line   string `json:"line"`
	Number string `json:"number"`
	Name   string `json:"name"`
	// Timed is false if the rulebook sets no time limit for a read-back, so that nothing becomes overdue.
	Timed bool          `json:"timed"`
	Total Measures      `json:"total"`
	Days  []DayFigures  `json:"days"`
	Forms []FormFigures `json:"forms"`
}

// DayFigures measures the exchanges that began on one day, in their line's time zone.
type DayFigures struct {
	Date string `json:"date"`
	Measures
}

// FormFigures measures the exchanges that one form began.
type FormFigures struct {
	Form  string      `json:"form"`
	Title ledger.Text `json:"title,omitempty"`
	Measures
}

// Measures are the counts and times of some exchanges.
type Measures struct {
	// Requests waited to be granted or denied, and Orders to be read back.
	Requests int `json:"requests"`
	Orders   int `json:"orders"`
	// Overdue counts the orders that raised an alarm for want of a read-back or a witness.
	Overdue int `json:"overdue"`
	// ReadBacks counts those that were compared with their order, and WrongReadBacks those that differed.
	ReadBacks      int `json:"readBacks"`
	WrongReadBacks int `json:"wrongReadBacks"`
	// ToAnswer runs from a request to its answer, and ToReadBack from an order to its correct read-back.
	ToAnswer   Times `json:"toAnswer"`
	ToReadBack Times `json:"toReadBack"`
}

// Times sums up waits by nearest rank, in seconds to three significant digits. Both are 0 if Count is.
type Times struct {
	Count         int `json:"count"`
	MedianSeconds int `json:"medianSeconds"`
	P95Seconds    int `json:"p95Seconds"`
}
