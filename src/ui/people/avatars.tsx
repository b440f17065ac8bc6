import { usePeers } from './peers.ts';

function initials(name: string): string {
  return (name.match(/(?<=^|\s)\S/gu) ?? []).slice(0, 2).join('').toUpperCase();
}

export function Avatars() {
  const peers = usePeers((all) => all);
  const people = new Map(peers.map(({ user }) => [user.device, user]));
  return (
    people.size > 0 && (
      <ul className="avatars" aria-label="People here">
        {[...people].map(([device, { name, color }]) => (
          <li key={device} aria-label={name} title={name} style={{ background: color }}>
            {initials(name)}
          </li>
        ))}
      </ul>
    )
  );
}
