import { isObject, type JsonObject } from '../../flow/json.ts';
import { Reach, type ControlProps } from './control-props.ts';
import { Cell } from './field.tsx';

const SCALARS = ['string', 'number', 'integer'];

/** A declared list or object, row by row. Its menu turns it into JSON, for pasting. */
export default function TypedRows({
  schema: { type, items },
  label,
  ...control
}: Pick<ControlProps, 'label' | 'value' | 'onChange'> & { schema: JsonObject }) {
  const itemType = SCALARS.find((each) => isObject(items) && items.type === each);
  return (
    <Reach value="nothing">
      <div role="group" aria-label={label}>
        <Cell
          {...control}
          label={type === 'array' ? 'List' : 'Fields'}
          card=""
          schema={{ items: { type: itemType } }}
          startAs={type === 'array' ? 'list' : 'fields'}
        />
      </div>
    </Reach>
  );
}
