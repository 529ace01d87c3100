package gateway

var timetableRights = []rightsRow{}
