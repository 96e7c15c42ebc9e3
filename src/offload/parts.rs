//! The objects and arrays that an object keeps in its properties, where anything may turn up instead.

use crate::zend::{Array, Class, Method, Object, OwnedArray, PhpResult, Property, Thrown, View, Zval, stack, throw};

/// Far more than any real chain of caches or encoders.
const MAX_NESTING: usize = 64;

/// An object that the constructor has put there. It may lead back to this one, in calls that would never end.
#[inline(always)]
pub fn part(this: &Object, property: Property) -> PhpResult {
    let part = this.get(property);
    if part.as_object().is_some() && stack::native_depth() <= MAX_NESTING { Ok(part) } else { Err(broken(this, &part)) }
}

pub fn delegate(this: &Object, property: Property, method: &str, arguments: &[Zval]) -> PhpResult {
    part(this, property)?.call_method(method, arguments)
}

#[cold]
fn broken(this: &Object, part: &Zval) -> Thrown {
    let fault = match part.as_object() {
        Some(_) => "wraps itself",
        None => "is not initialized: its parent constructor was not called, or its state was overwritten",
    };
    throw(Class::error(), format!("{} {fault}", this.class().name()))
}

/// The object, if it is of this very class and so has no method overridden.
#[inline]
pub fn exactly(value: &Zval, class: Class) -> Option<&Object> {
    value.as_object().filter(|object| object.class() == class)
}

#[inline]
pub fn is_a(value: &Zval, class: Class) -> bool {
    value.as_object().is_some_and(|object| object.is_a(class))
}

/// Changes an array in place. What `change` displaces it should return, since a destructor may use the property.
pub fn edit<R>(this: &Object, property: Property, change: impl FnOnce(&mut OwnedArray) -> R) -> R {
    let mut array = OwnedArray::from(this.replace(property, Zval::empty_array()));
    let displaced = change(&mut array);
    this.set(property, array);
    displaced
}

/// The elements of an array. Anything else has none.
pub fn elements(array: &Zval) -> impl Iterator<Item = Zval> {
    array.as_array().into_iter().flat_map(Array::values)
}

/// As `$array[$index] ?? null`.
#[inline]
pub fn element(array: &Zval, index: i64) -> Zval {
    array.as_array().and_then(|array| array.at(index)).into()
}

pub fn list<const N: usize>(values: [Zval; N]) -> Zval {
    OwnedArray::from_iter(values).into()
}

/// `base` with the elements of `over` that are not null written over it.
pub fn overlaid(base: Zval, over: Option<&Array>) -> OwnedArray {
    let mut merged = OwnedArray::from(base);
    for (key, value) in over.into_iter().flat_map(Array::iter).filter(|(_, value)| !value.is_null()) {
        merged.set(key.key_name(), value);
    }
    merged
}

/// None if an exception was thrown, which is dropped.
pub fn attempt<T>(outcome: PhpResult<T>) -> PhpResult<Option<T>> {
    outcome.map(Some).or_else(|thrown| thrown.catch().map(|_| None))
}

/// The value, or the exception that was thrown.
pub fn caught<T>(outcome: PhpResult<T>) -> PhpResult<Result<T, Zval>> {
    outcome.map(Ok).or_else(|thrown| thrown.catch().map(Err))
}

/// Null or false, which is how caches, locks and their clients say "none".
pub fn is_nothing(value: &Zval) -> bool {
    matches!(value.view(), View::Null | View::Bool(false))
}

/// The methods without their bodies, for an interface.
pub fn declared(methods: &[Method]) -> Vec<Method> {
    methods.iter().map(|method| Method { handler: None, ..*method }).collect()
}
