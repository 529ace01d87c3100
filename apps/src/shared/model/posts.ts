/** The listener that stands for the speaker's own book. */
export const LOG = "log";

/** Kinds of post that are named by a train, and by an id of their own. The rest are listed in the rulebook. */
export const crewKinds = ["driver", "conductor", "shunter"];
export const roamingKinds = ["flagman", "worker"];
export const deskKinds = ["dispatcher", "station", "controller"];

export const postKind = (post: string) => post.split(":", 1)[0] ?? "";
export const postId = (post: string) => post.slice(postKind(post).length + 1);
export const isDesk = (post: string) => deskKinds.includes(postKind(post));
export const postTrain = (post: string) => (crewKinds.includes(postKind(post)) ? postId(post) : "");

/** Whether two spellings name one post. The gateway forgives case and accents. */
export const samePost = (a: string, b: string) => a.localeCompare(b, "en", { sensitivity: "base" }) === 0;

/** Whether a list of posts and kinds of post includes this post. */
export const selects = (names: string[], post: string) => names.includes(post) || names.includes(postKind(post));
