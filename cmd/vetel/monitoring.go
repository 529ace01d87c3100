package main

import (
	"fmt"
	"io"
	"log/slog"
	"regexp"

	"github.com/vetel-rail/vetel/gateway"
)

type monitoringFlags struct {
	LogFormat   string   `group:"Monitoring" enum:"text,json" default:"text" placeholder:"FORMAT" env:"VETEL_LOG_FORMAT" help:"The log on standard error is text or json (default ${default})."`
	LogLevel    string   `group:"Monitoring" enum:"debug,info,warn,error" default:"info" placeholder:"LEVEL" env:"VETEL_LOG_LEVEL" help:"The least that is logged: debug, info, warn or error (default ${default})."`
	MetricsFrom []string `group:"Monitoring" placeholder:"ADDR" env:"VETEL_METRICS_FROM" help:"Address or network that may read /metrics, besides this machine. May be repeated."`
	DiskWarning int      `group:"Monitoring" default:"10" placeholder:"PERCENT" env:"VETEL_DISK_WARNING" help:"Warn when less of the disk than this is free, or less than 1 GiB (default ${default})."`
}

func (f monitoringFlags) apply(config *gateway.Config) (err error) {
	if config.DiskWarning = f.DiskWarning; f.DiskWarning < 1 || f.DiskWarning > 99 {
		return fmt.Errorf("--disk-warning is a percentage from 1 to 99, not %d", f.DiskWarning)
	}
	config.MetricsFrom, err = parseNetworks("--metrics-from", f.MetricsFrom)
	return err
}

func (f monitoringFlags) logger(out io.Writer) *slog.Logger {
	var level slog.Level
	_ = level.UnmarshalText([]byte(f.LogLevel)) // the flag allows only levels
	options := &slog.HandlerOptions{Level: level, ReplaceAttr: hideCredentials}
	if f.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(out, options))
	}
	return slog.New(slog.NewTextHandler(out, options))
}

var credentials = regexp.MustCompile(`(?i)(://)[^/\s"]*(@)|([?&](?:password|token|key|secret)=)[^&\s"]*`)

// hideCredentials is the last defence against a library whose error quotes an address with its password.
func hideCredentials(_ []string, attr slog.Attr) slog.Attr {
	if _, isError := attr.Value.Any().(error); isError || attr.Value.Kind() == slog.KindString {
		attr.Value = slog.StringValue(credentials.ReplaceAllString(attr.Value.String(), "${1}${3}xxx${2}"))
	}
	return attr
}
