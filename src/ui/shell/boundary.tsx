import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../flow/errors.ts';
import { Empty } from '../controls/empty.tsx';

/** Keeps a rendering error inside its panel. */
export class Boundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { failure: messageOf(error) };
  }

  override render() {
    const { failure } = this.state;
    if (failure === undefined) return this.props.children;
    return (
      <Empty icon={TriangleAlert} title="This cannot be shown" text={failure}>
        <button className="button" onClick={() => this.setState({ failure: undefined })}>
          Show it again
        </button>
      </Empty>
    );
  }
}
