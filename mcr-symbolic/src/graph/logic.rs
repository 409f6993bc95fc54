//! Conditions and branches, without the parts that are known.

use super::{Comparison, Graph, Node, NodeId, Operator};

impl Graph {
    /// The condition that always holds, or that never does.
    pub fn truth(&mut self, holds: bool) -> NodeId {
        let always: NodeId = self.intern(Node::Always);
        if holds { always } else { self.apply(Operator::Not, &[always]) }
    }

    /// The value of `condition`, if it is one that [`truth`](Self::truth) makes.
    pub fn as_truth(&self, condition: NodeId) -> Option<bool> {
        let (inner, holds): (NodeId, bool) = self.without_not(condition);
        (self[inner] == Node::Always).then_some(holds)
    }

    /// `a` compared with `b`.
    pub fn compare(&mut self, a: NodeId, comparison: Comparison, b: NodeId) -> NodeId {
        self.apply(Operator::Compare(comparison), &[a, b])
    }

    /// The opposite of `condition`.
    pub fn not(&mut self, condition: NodeId) -> NodeId {
        match self.without_not(condition) {
            (inner, false) => inner,
            (_, true) => self.apply(Operator::Not, &[condition]),
        }
    }

    /// Both conditions.
    pub fn and(&mut self, a: NodeId, b: NodeId) -> NodeId {
        match (self.as_truth(a), self.as_truth(b)) {
            (Some(true), _) | (_, Some(false)) => b,
            (Some(false), _) | (_, Some(true)) => a,
            _ if self.narrows(a, b) => a,
            _ if self.narrows(b, a) => b,
            _ => self.apply(Operator::And, &[a, b]),
        }
    }

    /// Either condition.
    pub fn or(&mut self, a: NodeId, b: NodeId) -> NodeId {
        match (self.as_truth(a), self.as_truth(b)) {
            (Some(false), _) | (_, Some(true)) => b,
            (Some(true), _) | (_, Some(false)) => a,
            _ if self.narrows(a, b) => b,
            _ if self.narrows(b, a) => a,
            _ => match self.fork(a, b) {
                Some((Some(shared), _)) => shared,
                Some((None, _)) => self.truth(true),
                None => self.apply(Operator::Or, &[a, b]),
            },
        }
    }

    /// `yes` where `condition` holds, and `no` elsewhere.
    pub fn select(&mut self, condition: NodeId, yes: NodeId, no: NodeId) -> NodeId {
        let (condition, holds): (NodeId, bool) = self.without_not(condition);
        let (yes, no): (NodeId, NodeId) = if holds { (yes, no) } else { (no, yes) };
        if yes == no || self[condition] == Node::Always {
            return yes;
        }
        self.apply(Operator::Select, &[condition, yes, no])
    }

    /// If `a` is `shared && c` and `b` is `shared && !c`: `shared`, which may be absent, and `c`.
    pub fn fork(&self, a: NodeId, b: NodeId) -> Option<(Option<NodeId>, NodeId)> {
        let are_opposite = |a: NodeId, b: NodeId| -> bool {
            let ((a, a_holds), (b, b_holds)) = (self.without_not(a), self.without_not(b));
            a == b && a_holds != b_holds
        };
        match (&self[a], &self[b]) {
            _ if are_opposite(a, b) => Some((None, a)),
            (Node::Apply(Operator::And, a), Node::Apply(Operator::And, b))
                if a[0] == b[0] && are_opposite(a[1], b[1]) =>
            {
                Some((Some(a[0]), a[1]))
            }
            _ => None,
        }
    }

    /// Whether `narrow` is plainly `wide`, or that and something more.
    fn narrows(&self, narrow: NodeId, wide: NodeId) -> bool {
        narrow == wide
            || (self.operator(narrow) == Some(Operator::And) && self.operands(narrow).contains(&wide))
    }

    fn without_not(&self, condition: NodeId) -> (NodeId, bool) {
        match &self[condition] {
            Node::Apply(Operator::Not, operands) => (operands[0], false),
            _ => (condition, true),
        }
    }
}
