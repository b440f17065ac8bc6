import { FLOW_FORMAT } from '../../flow/definition.ts';
import { useFlow } from '../shell/context.ts';

/** Stands in for a setting that a flow in Stepflow's format would ignore. */
export function ConvertOffer({ lacks }: { lacks: string }) {
  const flow = useFlow();
  const convert = () =>
    flow.updateFields((fields) => ({ ...fields, millrace: FLOW_FORMAT, schema: undefined }));
  return (
    <div className="banner" data-tone="waiting">
      <p>
        This flow is in Stepflow&apos;s format, which has no {lacks}. Once it is converted every
        step runs, even one that the output does not need.
      </p>
      <button className="button" onClick={convert}>
        Convert to Millrace
      </button>
    </div>
  );
}
