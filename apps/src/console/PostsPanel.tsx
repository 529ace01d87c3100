import { t as calls } from "../shared/calls/text";
import { PLAIN_PHONE, type Reach } from "../shared/model/phone";
import { postName } from "../shared/names";
import { useDuty } from "../shared/ui/context";
import { useAction } from "../shared/ui/hooks";
import { Icon } from "../shared/ui/Icon";
import { Failure, PersonName } from "../shared/ui/Words";
import { pressing } from "./pressing";
import { t } from "./text";

const MOST = 40;

const looks = {
  online: ["status", "link"],
  "by-phone": ["status wary", "mobile"],
  offline: ["status bad", "noLink"],
  vacant: ["status bad", "noLink"],
} as const;

/** Every desk of the line, every crew that has signed on, and whoever else holds a post, with how to reach each. */
export function PostsPanel({ onPlainPhone }: { onPlainPhone(): void }) {
  const { duty, book } = useDuty();
  const { busy, failure, run } = useAction();
  const holders = duty.feed.holders.value;
  const drivers = Object.keys(duty.feed.state.value.trains).map((train) => `driver:${train}`);
  const posts = new Set([...book.posts, ...drivers, ...holders.map(({ post }) => post)]);
  const shown = pressing(
    [...posts],
    MOST,
    (post) => book.posts.includes(post) || holders.some((held) => held.post === post),
  );
  const ring = (post: string, phone: boolean) => (
    <button
      type="button"
      class="quiet"
      aria-label={calls(phone ? "ringPhone" : "callPost", { post: postName(post) })}
      title={calls(phone ? "ringPhone" : "callPost", { post: postName(post) })}
      data-testid={phone ? "ring-phone" : "ring"}
      data-post={post}
      disabled={busy}
      onClick={() => run(() => duty.calls.dial({ to: [post], phone: phone || undefined }))}
    >
      <Icon name={phone ? "mobile" : "phone"} />
    </button>
  );
  return (
    <section class="panel posts" aria-labelledby="posts">
      <header>
        <h2 id="posts">{t("posts")}</h2>
        {duty.phones.on.value && (
          <button type="button" class="quiet" data-testid="plain-phone" onClick={onPlainPhone}>
            <Icon name="mobile" /> {t("plainPhone")}
          </button>
        )}
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <ul tabIndex={0}>
        {shown.map((post) => {
          const holder = holders.find((holder) => holder.post === post);
          const plain = holder?.device === PLAIN_PHONE;
          const usable = duty.phones.usable(post);
          const state = !holder ? "vacant" : holder.online ? "online" : usable ? "by-phone" : "offline";
          const [look, icon] = looks[state];
          return (
            <li key={post} data-testid="holder" data-post={post} data-state={state}>
              <p>
                <strong>{postName(post)}</strong>
                {holder && " · "}
                <PersonName person={holder?.person} />
                <PhoneOf reach={duty.phones.listed(post)} />
              </p>
              <span class={look}>
                <Icon name={icon} />
                {t(state)}
              </span>
              <span class="rings">
                {usable && post !== duty.post && ring(post, true)}
                {holder && !plain && post !== duty.post && ring(post, false)}
              </span>
            </li>
          );
        })}
        {posts.size > shown.length && <li class="muted">{t("more", { count: posts.size - shown.length })}</li>}
      </ul>
      <Failure failure={failure} />
    </section>
  );
}

/** The lack of a number is worth a line only once the app is gone too. */
function PhoneOf({ reach }: { reach: Reach | undefined }) {
  if (!reach || (!reach.number && reach.online)) return null;
  return (
    <small class="reach" data-testid="reach" data-source={reach.source}>
      {reach.number ? `${reach.number} · ${t(`source.${reach.source ?? "roster"}`)}` : t("noNumber")}{" "}
      {reach.barred && <span class="tag bad">{t("barred")}</span>}{" "}
      {reach.locked && <span class="tag bad">{t("locked")}</span>}
    </small>
  );
}
