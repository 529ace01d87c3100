package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway"
)

// tokenVariable is no flag, which others could see.
const tokenVariable = "VETEL_TWILIO_TOKEN" //nolint:gosec // the name of a variable

type phoneFlags struct {
	TwilioAccount   string        `group:"Phone fallback" placeholder:"SID" env:"VETEL_TWILIO_ACCOUNT" help:"Twilio account. Without it and its token, phone fallback is off."`
	TwilioTokenFile string        `group:"Phone fallback" type:"path" placeholder:"FILE" env:"VETEL_TWILIO_TOKEN_FILE" help:"File with the auth token, unless that is in VETEL_TWILIO_TOKEN."`
	SMSNumber       string        `group:"Phone fallback" name:"sms-number" placeholder:"NUMBER" env:"VETEL_SMS_NUMBER" help:"Number that sends and receives texts, in E.164."`
	CallerID        string        `group:"Phone fallback" placeholder:"NUMBER" env:"VETEL_CALLER_ID" help:"Number that calls show (default: the SMS number)."`
	PhoneVoice      string        `group:"Phone fallback" default:"Google.hu-HU-Standard-A" placeholder:"NAME" env:"VETEL_PHONE_VOICE" help:"Twilio's voice for calls (default ${default})."`
	PhoneLanguage   string        `group:"Phone fallback" default:"hu-HU" placeholder:"LOCALE" env:"VETEL_PHONE_LANGUAGE" help:"Language of that voice (default ${default})."`
	PhoneCountries  []string      `group:"Phone fallback" default:"36" placeholder:"CODE" env:"VETEL_PHONE_COUNTRIES" help:"Calling codes that may be sent to (default ${default})."`
	SMSAfter        time.Duration `group:"Phone fallback" name:"sms-after" default:"20s" placeholder:"TIME" env:"VETEL_SMS_AFTER" help:"How long the app has to confirm a message before it goes by SMS (default ${default})."`
	CallAfter       time.Duration `group:"Phone fallback" default:"60s" placeholder:"TIME" env:"VETEL_CALL_AFTER" help:"How much later a call follows (default ${default})."`
}

func (f phoneFlags) phone() (gateway.Phone, error) {
	p := gateway.Phone{
		Account: f.TwilioAccount, Token: strings.TrimSpace(os.Getenv(tokenVariable)),
		SMSNumber: f.SMSNumber, CallerID: f.CallerID, Voice: f.PhoneVoice, Language: f.PhoneLanguage, Countries: f.PhoneCountries,
		SMSAfter: f.SMSAfter, CallAfter: f.CallAfter,
	}
	switch {
	case f.SMSAfter <= 0 || f.CallAfter <= 0:
		return p, errors.New("--sms-after and --call-after must be more than 0")
	case f.TwilioTokenFile == "":
		return p, nil
	case p.Token != "":
		return p, fmt.Errorf("give the Twilio token in %s or in a file, not both", tokenVariable)
	}
	token, err := os.ReadFile(f.TwilioTokenFile)
	if err != nil {
		// The path is left out, in case the token itself was given for it.
		return p, fmt.Errorf("the file with the Twilio token cannot be read: %w", errors.Unwrap(err))
	}
	if p.Token = strings.TrimSpace(string(token)); p.Token == "" {
		return p, errors.New("the file with the Twilio token is empty")
	}
	return p, nil
}

func describePhone(p gateway.Phone) string {
	if !p.On() {
		return "Phone fallback is off: no Twilio account is set."
	}
	return "Phone fallback is on, with texts from " + p.SMSNumber + "."
}
