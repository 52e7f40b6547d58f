/** Links an instruction on its first run, and picks the step that runs it from then on. */
import { Op } from '../code/forms.js';
import type { Instruction, Step } from '../code/instruction.js';
import { OperationCall } from '../code/links.js';
import type { Operation } from '../code/operations.js';
import { linkInstruction, needsLink } from '../linking/instruction-linker.js';
import { runTask } from '../task.js';
import { conditionStep, operationStep } from './arithmetic-steps.js';
import * as arrays from './array-steps.js';
import * as calls from './call-steps.js';
import * as control from './control-steps.js';
import * as fields from './field-steps.js';
import type { Frame } from './frame.js';
import * as objects from './object-steps.js';
import { quicken } from './quick-forms.js';
import * as stack from './stack-steps.js';

function stepFor({ form, link }: Instruction): Step {
  switch (form.op) {
    case Op.Enter:
      return calls.enterMethod;
    case Op.Constant:
      return stack.constant;
    case Op.LoadConstant:
      return stack.loadConstant;
    case Op.Load:
      return form.slots === 1 ? stack.load : stack.loadWide;
    case Op.Store:
      return form.slots === 1 ? stack.store : stack.storeWide;
    case Op.Increment:
      return stack.increment;
    case Op.Shuffle:
      return stack.shuffle;
    case Op.Operation:
      return operationStep(form.operation as Operation);
    case Op.If:
      return conditionStep(form.operation as Operation);
    case Op.Goto:
      return control.goTo;
    case Op.Jsr:
      return control.jumpToSubroutine;
    case Op.Ret:
      return control.returnFromSubroutine;
    case Op.Switch:
      return control.switchOn;
    case Op.Return:
      return calls.returnFromMethod;
    case Op.Throw:
      return control.throwException;
    case Op.GetStatic:
      return fields.getStatic;
    case Op.PutStatic:
      return fields.putStatic;
    case Op.GetField:
      return fields.getField;
    case Op.PutField:
      return fields.putField;
    case Op.InvokeVirtual:
    case Op.InvokeSpecial:
    case Op.InvokeStatic:
    case Op.InvokeInterface:
    case Op.InvokeDynamic:
      // Any other call has only its quick form.
      return link instanceof OperationCall ? operationStep(link.operation) : firstStep;
    case Op.New:
      return objects.newObject;
    case Op.NewPrimitiveArray:
    case Op.NewReferenceArray:
    case Op.NewMultiArray:
      return arrays.newArray;
    case Op.ArrayLength:
      return arrays.arrayLength;
    case Op.ArrayLoad:
      return arrays.arrayLoad;
    case Op.ArrayStore:
      return arrays.arrayStore;
    case Op.CheckCast:
      return objects.checkCast;
    case Op.InstanceOf:
      return objects.instanceOf;
    case Op.MonitorEnter:
      return objects.monitorEnter;
    case Op.MonitorExit:
      return objects.monitorExit;
  }
}

export function firstStep(frame: Frame, instruction: Instruction): Instruction | null {
  const { op } = instruction.form;
  if (instruction.link === null && needsLink(op)) {
    // A test of null succeeds or fails without the class, which need not even exist.
    const testsNull = (op === Op.CheckCast || op === Op.InstanceOf) && frame.peek(0) === null;
    if (testsNull) return stepFor(instruction)(frame, instruction);
    const { env } = frame;
    runTask(env, linkInstruction(env, instruction));
    return null;
  }
  const step = stepFor(instruction);
  instruction.step = frame.thread.vm.stepper?.racyAccesses.stepFor(instruction, step) ?? step;
  if (instruction.step === step) quicken(instruction);
  return instruction;
}
