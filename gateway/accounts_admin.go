package gateway

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// onMember finds the person whom a route names, and words the roster's errors for the client.
func onMember(handle func(*Server, *fiber.Ctx, caller, staff.Person) error) func(*Server, *fiber.Ctx, caller) error {
	return func(s *Server, c *fiber.Ctx, who caller) error {
		person, err := s.roster.Get(c.UserContext(), c.Params("person"))
		if err == nil {
			err = who.checkManages(person)
		}
		if err == nil {
			err = handle(s, c, who, person)
		}
		return s.rosterError(err)
	}
}

func (s *Server) rosterError(err error) error {
	_, worded := errors.AsType[*api.Error](err)
	_, invalid := errors.AsType[staff.InvalidError](err)
	switch {
	case err == nil || worded:
		return err
	case invalid:
		return api.Errorf(api.Malformed, "%v", err)
	case errors.Is(err, staff.ErrUnknown), errors.Is(err, staff.ErrUnknownDevice):
		return api.Errorf(api.NotFound, "%v", err)
	case errors.Is(err, staff.ErrTaken):
		return api.Errorf(api.IDTaken, "%v", err)
	case errors.Is(err, staff.ErrLastAdministrator):
		return api.Errorf(api.LastAdmin, "%v, nor have all their access revoked; make another administrator first", err)
	case errors.Is(err, staff.ErrBadCode):
		return api.Errorf(api.Expired, "%v", err)
	}
	return s.unavailable("the roster", err)
}

// journalAct follows a change to the roster. What was revoked ends first, whatever becomes of the journal.
func (s *Server) journalAct(kind string, who caller, about staff.Person, more map[string]string) error {
	s.reviewRoster()
	details := map[string]string{"id": about.ID, "name": about.Name}
	maps.Copy(details, more)
	if err := s.journal(kind, who, details); err != nil {
		s.config.Log.Error("an administrator's act was not recorded", "act", kind, "by", who.person.ID, "on", about.ID, "cause", err)
		return api.Errorf(api.Unavailable, "the change is made, but the journal is not working and has not recorded it")
	}
	return nil
}

// recordedDetails leaves the phone number out: the journal is for ever, and a number need not be.
func recordedDetails(p staff.Person) map[string]string {
	return map[string]string{"roles": strings.Join(p.Roles, ","), "lines": strings.Join(p.Lines, ",")}
}

func (s *Server) listStaff(c *fiber.Ctx, who caller) error {
	people, listErr := s.roster.List(c.UserContext())
	devices, err := s.roster.Devices(c.UserContext(), "")
	if err := errors.Join(listErr, err); err != nil {
		return s.rosterError(err)
	}
	people = slices.DeleteFunc(people, func(p staff.Person) bool { return !who.manages(p) })
	owned := map[string][]staff.Device{}
	for _, device := range devices {
		owned[device.Person] = append(owned[device.Person], device)
	}
	roster := api.Roster{People: make([]api.Member, len(people)), Roles: staff.Roles(), Lines: []api.Line{}}
	for i, person := range people {
		roster.People[i] = s.member(person, owned[person.ID])
	}
	for _, book := range s.config.Lines {
		if who.qualifiedFor(book.ID) {
			roster.Lines = append(roster.Lines, lineName(book))
		}
	}
	return c.JSON(roster)
}

func (s *Server) member(p staff.Person, devices []staff.Device) api.Member {
	member := api.Member{
		ID: p.ID, Details: api.Details{Name: p.Name, Roles: p.Roles, Lines: append([]string{}, p.Lines...), Phone: p.Phone},
		HasPassword: s.roster.HasPassword(p.ID), Devices: []api.Device{},
	}
	for _, d := range devices {
		state := api.DeviceActive
		if d.Revoked {
			state = api.DeviceRevoked
		} else if d.Lapsed(s.config.Now()) {
			state = api.DeviceLapsed
		}
		member.Devices = append(member.Devices, api.Device{ID: d.ID, Label: d.Label, Enrolled: d.Enrolled, Seen: d.Seen, State: state})
	}
	return member
}

func (s *Server) showMember(c *fiber.Ctx, _ caller, person staff.Person) error {
	devices, err := s.roster.Devices(c.UserContext(), person.ID)
	if err != nil {
		return err
	}
	return c.JSON(s.member(person, devices))
}

// withDetails takes a line by its id or number. One that the person has already may be one that is not served here.
func (s *Server) withDetails(before staff.Person, details api.Details) (staff.Person, error) {
	person := staff.Person{ID: before.ID, Name: details.Name, Roles: details.Roles, Phone: details.Phone}
	for _, line := range details.Lines {
		if !slices.Contains(before.Lines, line) {
			book, err := rulebook.Find(s.config.Lines, line)
			if err != nil {
				return person, api.Errorf(api.UnknownLine, "%v", err)
			}
			line = book.ID
		}
		person.Lines = append(person.Lines, line)
	}
	return person, nil
}

func (s *Server) addMember(c *fiber.Ctx, who caller) error {
	var asked api.NewMember
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	person, err := s.withDetails(staff.Person{ID: strings.TrimSpace(asked.ID)}, asked.Details)
	if err == nil {
		err = cmp.Or(s.rosterError(person.Validate()), who.checkManages(person))
	}
	if err != nil {
		return err
	}
	if _, isSample := s.sample(person.ID); isSample {
		return api.Errorf(api.IDTaken, "staff id %q is that of a sample account", person.ID)
	}
	if asked.Password == "" {
		err = s.roster.AddWithoutPassword(c.UserContext(), person)
	} else {
		err = s.roster.Add(c.UserContext(), person, asked.Password)
	}
	if err != nil {
		return s.rosterError(err)
	}
	details := recordedDetails(person)
	details["hasPassword"] = strconv.FormatBool(asked.Password != "")
	return s.rosterError(s.answerAct(c, "staff-added", who, person, details))
}

// answerAct journals an act, and answers with the person as they now are.
func (s *Server) answerAct(c *fiber.Ctx, kind string, who caller, person staff.Person, details map[string]string) error {
	if err := s.journalAct(kind, who, person, details); err != nil {
		return err
	}
	person, err := s.roster.Get(c.UserContext(), person.ID)
	if err != nil {
		return err
	}
	return s.showMember(c, who, person)
}

func (s *Server) changeMember(c *fiber.Ctx, who caller, before staff.Person) error {
	var asked api.Details
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	person, err := s.withDetails(before, asked)
	if err == nil {
		err = s.checkChange(c.UserContext(), who, before, person)
	}
	if err != nil {
		return err
	}
	if err := s.roster.Update(c.UserContext(), person); err != nil {
		return err
	}
	details, was := recordedDetails(person), recordedDetails(before)
	details["nameBefore"], details["rolesBefore"], details["linesBefore"] = before.Name, was["roles"], was["lines"]
	details["phoneChanged"] = strconv.FormatBool(strings.TrimSpace(person.Phone) != before.Phone)
	return s.answerAct(c, "staff-changed", who, person, details)
}

func (s *Server) removeMember(c *fiber.Ctx, who caller, person staff.Person) error {
	if err := s.checkChange(c.UserContext(), who, person, withoutRoles(person)); err != nil {
		return err
	}
	if err := s.roster.Remove(c.UserContext(), person.ID); err != nil {
		return err
	}
	if err := s.journalAct("staff-removed", who, person, recordedDetails(person)); err != nil {
		return err
	}
	return c.SendStatus(fiber.StatusNoContent)
}

func (s *Server) setPassword(c *fiber.Ctx, who caller, person staff.Person) error {
	var asked api.NewPassword
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	if err := s.roster.SetPassword(c.UserContext(), person.ID, asked.Password); err != nil {
		return err
	}
	return s.answerAct(c, "password-set", who, person, nil)
}

func (s *Server) revokeMember(c *fiber.Ctx, who caller, person staff.Person) error {
	if err := s.checkChange(c.UserContext(), who, person, withoutRoles(person)); err != nil {
		return err
	}
	if err := s.roster.RevokeAll(c.UserContext(), person.ID); err != nil {
		return err
	}
	return s.answerAct(c, "access-revoked", who, person, nil)
}

func (s *Server) revokeDevice(c *fiber.Ctx, who caller, person staff.Person) error {
	if err := s.endEnrolment(c, who, person, c.Params("device")); err != nil {
		return err
	}
	return s.showMember(c, who, person)
}

func (s *Server) endEnrolment(c *fiber.Ctx, who caller, owner staff.Person, device string) error {
	if err := s.roster.RevokeDevice(c.UserContext(), owner.ID, device, s.config.Now()); err != nil {
		return err
	}
	return s.journalAct("device-revoked", who, owner, map[string]string{"device": device})
}
