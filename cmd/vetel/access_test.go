package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway"
)

func TestATrustedProxyIsAnAddressOrANetwork(t *testing.T) {
	var config gateway.Config
	err := accessFlags{TrustedProxy: []string{"127.0.0.1", " 10.0.0.7/24", "::1"}}.apply(&config)
	if got := fmt.Sprint(config.Access.TrustedProxies); err != nil || got != "[127.0.0.1/32 10.0.0.0/24 ::1/128]" {
		t.Errorf("got %s, %v", got, err)
	}
	err = accessFlags{TrustedProxy: []string{"proxy.example"}}.apply(&config)
	if err == nil || !strings.Contains(err.Error(), `"proxy.example" is neither`) {
		t.Errorf("a name: %v", err)
	}
}
