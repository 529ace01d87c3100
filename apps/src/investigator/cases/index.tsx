export { CasesView } from "./CasesView";
export { MarkRange } from "./MarkRange";
export { Transcripts } from "./Transcripts";
