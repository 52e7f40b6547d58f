import { Op } from '../code/forms.js';
import type { Operation } from '../code/operations.js';
import * as arrays from './array-writers.js';
import * as calls from './call-writers.js';
import * as fields from './field-writers.js';
import * as objects from './object-writers.js';
import type { Translation } from './translation.js';
import * as values from './value-writers.js';

/** The writer of each instruction that does not branch. What has none here is left to the interpreter. */
export const WRITERS: Readonly<Partial<Record<Op, (translation: Translation) => void>>> = {
  [Op.Constant]: values.constant,
  [Op.LoadConstant]: values.loadConstant,
  [Op.Load]: values.load,
  [Op.Store]: values.store,
  [Op.Increment]: values.increment,
  [Op.Shuffle]: values.shuffle,
  [Op.Operation]: (translation) =>
    values.operate(translation, translation.instruction.form.operation as Operation),
  [Op.Return]: calls.returnFromMethod,
  [Op.GetStatic]: fields.getField,
  [Op.GetField]: fields.getField,
  [Op.PutStatic]: fields.putField,
  [Op.PutField]: fields.putField,
  [Op.InvokeVirtual]: calls.invoke,
  [Op.InvokeSpecial]: calls.invoke,
  [Op.InvokeStatic]: calls.invoke,
  [Op.InvokeInterface]: calls.invoke,
  [Op.InvokeDynamic]: calls.invoke,
  [Op.New]: objects.newObject,
  [Op.NewPrimitiveArray]: arrays.newArray,
  [Op.NewReferenceArray]: arrays.newArray,
  [Op.NewMultiArray]: arrays.newMultiArray,
  [Op.ArrayLength]: arrays.arrayLength,
  [Op.ArrayLoad]: arrays.arrayLoad,
  [Op.ArrayStore]: arrays.arrayStore,
  [Op.CheckCast]: objects.checkCast,
  [Op.InstanceOf]: objects.instanceOf,
  [Op.MonitorEnter]: objects.monitorEnter,
  [Op.MonitorExit]: objects.monitorExit,
};
