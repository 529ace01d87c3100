package gateway

// Transcription names a speech service. By default there is none.
type Transcription struct{}

type casework struct{}

var casesFeature = feature{}
