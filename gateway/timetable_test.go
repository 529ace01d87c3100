package gateway

var timetableRights = []rightsRow{
	{"GET /api/v1/lines/:line/timetable", "", [5]string{out, yes, yes, yes, no}},
}
