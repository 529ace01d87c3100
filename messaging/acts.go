package messaging

import (
	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// act is the behaviour behind a form. Either function may be missing.
type act struct {
	// decide runs when the message is sent.
	decide func(*turn)
	// confirm runs when it has been read back and witnessed, or at once if it needs neither.
	confirm func(*turn, ledger.Exchange)
	// report marks a fact about track, which is never refused, even from the wrong speaker.
	report bool
	// statement marks a message that is read back but permits nothing, and so needs no recorder.
	statement bool
}

var acts = map[string]act{
	vocabulary.Note: {},
	vocabulary.Ask:  {decide: (*turn).ask},
	vocabulary.Deny: {decide: (*turn).deny},

	vocabulary.Register:      {decide: (*turn).register, confirm: (*turn).signOn, statement: true},
	vocabulary.CrewChange:    {decide: (*turn).changeCrew, confirm: (*turn).signOn, statement: true},
	vocabulary.Contact:       {decide: (*turn).completeSignOn, confirm: (*turn).setContact, statement: true},
	vocabulary.Stock:         {decide: (*turn).takeStock},
	vocabulary.KeyIssue:      {decide: (*turn).issueKey},
	vocabulary.KeyReturn:     {decide: (*turn).returnKey},
	vocabulary.CommsFailed:   {decide: func(t *turn) { t.setCommsFailed(true) }},
	vocabulary.CommsRestored: {decide: func(t *turn) { t.setCommsFailed(false) }},

	vocabulary.Request:    {decide: (*turn).request},
	vocabulary.Permit:     {decide: (*turn).permit, confirm: (*turn).confirmPermit},
	vocabulary.WorkPermit: {decide: (*turn).permitToChainage, confirm: (*turn).confirmPermit},
	vocabulary.Rescue:     {decide: (*turn).permitToChainage, confirm: (*turn).confirmPermit},
	vocabulary.Withdraw:   {decide: (*turn).withdraw, confirm: (*turn).confirmWithdrawal},
	vocabulary.Stop:       {decide: (*turn).halt},
	vocabulary.GoOn:       {decide: (*turn).checkGoOn, confirm: (*turn).goOn},

	vocabulary.Departed:  {decide: (*turn).departed, report: true},
	vocabulary.Arrived:   {decide: (*turn).arrived, report: true},
	vocabulary.Retract:   {decide: (*turn).retract, report: true},
	vocabulary.Stopped:   {decide: (*turn).stopped, report: true},
	vocabulary.Failed:    {decide: (*turn).failed, report: true},
	vocabulary.Coupled:   {decide: (*turn).coupled, report: true},
	vocabulary.Terminate: {decide: (*turn).terminate, report: true},
	vocabulary.LockedIn:  {decide: (*turn).lockedIn, report: true},
	vocabulary.Renumber:  {decide: (*turn).renumber},
	vocabulary.TurnBack:  {decide: (*turn).turnBack},
	vocabulary.Boarded:   {decide: (*turn).boarded},

	vocabulary.Crossing:             {decide: (*turn).planCrossing},
	vocabulary.CrossingCancelled:    {decide: (*turn).cancelCrossing},
	vocabulary.Visibility:           {decide: (*turn).setVisibility},
	vocabulary.PostClosed:           {decide: (*turn).closePost},
	vocabulary.PostOpened:           {decide: (*turn).openPost},
	vocabulary.InterlockingFailed:   {decide: (*turn).failInterlocking, statement: true},
	vocabulary.InterlockingRestored: {decide: (*turn).checkStretch, confirm: (*turn).restoreInterlocking},

	vocabulary.KeyRequest: {decide: (*turn).ask},
	vocabulary.KeyRelease: {decide: (*turn).releaseKeys, confirm: (*turn).confirmKeys},
	vocabulary.KeyRestore: {decide: (*turn).restoreKeys, statement: true},

	vocabulary.WorksPlan:         {decide: (*turn).planWorks},
	vocabulary.PossessionRequest: {decide: (*turn).requestPossession},
	vocabulary.Consent:           {decide: (*turn).consent},
	vocabulary.Possession:        {decide: (*turn).grantPossession, confirm: (*turn).confirmPossession},
	vocabulary.Handover:          {decide: (*turn).checkHandover, confirm: (*turn).handOver},
	vocabulary.PossessionEnd:     {decide: (*turn).endPossession, report: true},

	vocabulary.Order:  {decide: (*turn).order, confirm: (*turn).confirmOrder},
	vocabulary.Revoke: {decide: (*turn).revoke, confirm: (*turn).confirmRevocation},

	vocabulary.CorrectTrain: {decide: (*turn).proposeCorrection, confirm: (*turn).correctTrain},
	vocabulary.CorrectTrack: {decide: (*turn).proposeCorrection, confirm: (*turn).correctTrack},
	vocabulary.Acknowledge:  {decide: (*turn).acknowledge},
}
