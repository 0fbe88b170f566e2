package ir

// Realms, shared memory and agents. Agents take turns, so every execution is sequentially consistent.
const (
	OpGlobalNames    Opcode = "globalNames"    // () → a new List of the names of the global object's specified properties
	OpGlobalProperty Opcode = "globalProperty" // (name String, Realm Record) → the Property Descriptor of that property
	OpReadShared     Opcode = "readShared"     // (Shared Data Block, position, n) → a List of n bytes. Other agents may run first.
	OpCritical       Opcode = "critical"       // (Boolean): the surrounding agent enters or leaves a critical section
	OpSuspendAgent   Opcode = "suspendAgent"   // (time in milliseconds, or +∞): waits until then, or until OpWakeAgent
	OpWakeAgent      Opcode = "wakeAgent"      // (agent signifier)
)

var hostOpcodes = []Opcode{OpGlobalNames, OpGlobalProperty, OpReadShared, OpCritical, OpSuspendAgent, OpWakeAgent}

func init() { Opcodes = append(Opcodes, hostOpcodes...) }
