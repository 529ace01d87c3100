package nudge

import "testing"

func TestAnEndpointMustBeOnAListedHost(t *testing.T) {
	services := Services{"push.invalid", "*.Many.invalid"}
	for endpoint, allowed := range map[string]bool{
		"https://push.invalid/a": true, "https://PUSH.invalid:443/a": true, "https://a.b.many.invalid/": true,
		"https://many.invalid/": false, "https://toomany.invalid/": false, "https://a.push.invalid/": false,
		"https://push.invalid:8443/": false, "https://push.invalid.other.invalid/": false, "https://*.many.invalid/": false,
		"https://other.invalid/push.invalid": false, "https://other.invalid#.many.invalid": false, "push.invalid": false,
	} {
		if err := services.allow(endpoint); (err == nil) != allowed {
			t.Errorf("%s: %v", endpoint, err)
		}
	}
}

func TestAServiceIsAHost(t *testing.T) {
	if err := Known().check(); err != nil {
		t.Error(err)
	}
	for _, service := range []string{"", "*", "*push.invalid", "https://push.invalid", "push.invalid/a"} {
		if (Services{service}).check() == nil {
			t.Errorf("%q is accepted", service)
		}
	}
}
