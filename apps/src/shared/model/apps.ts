import { deskKinds } from "./posts";

/** The app in which a person with these roles starts. */
export function homeOf(roles: string[]): "handheld" | "console" | "investigator" | "admin" {
  const [first = ""] = roles.filter((role) => role !== "admin" && role !== "supervisor");
  if (!first) return roles.includes("admin") ? "admin" : "investigator";
  if (first === "investigator") return first;
  return deskKinds.includes(first) ? "console" : "handheld";
}
