import type { ComponentProps } from 'react';

interface Props extends Pick<ComponentProps<'a'>, 'className' | 'aria-current' | 'children'> {
  onFollow: () => void;
}

/**
 * Leads to a place that has no address of its own. Whatever is named in a user's words is a link,
 * so that no button but Run answers to "Run".
 */
export function Link({ onFollow, className = 'link', ...link }: Props) {
  return (
    <a
      {...link}
      className={className}
      href={location.hash}
      onClick={(event) => {
        event.preventDefault();
        onFollow();
      }}
    />
  );
}
