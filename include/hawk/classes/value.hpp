// Hawk::Value, which holds a count on a value of one Run. Part of <Hawk.hpp>.
//
// Each setter may be given that Run first, which a Value made without one needs. Once the Run has
// closed, the Value is nil.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>

#include "run.hpp"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {
namespace detail {

class Value {
 public:
  class Index {
   public:
    Index() = default;
    Index(const hawk_ooch_t* text) : text_(text) {}
    Index(const hawk_ooch_t* text, hawk_oow_t length) : text_(text, length) {}

    const hawk_ooch_t* pointer() const { return text_.c_str(); }
    hawk_oow_t length() const { return text_.size(); }

   private:
    std::string text_;
  };

  class IntIndex : public Index {
   public:
    IntIndex(hawk_int_t number) : Index(std::to_string(number).c_str()) {}
  };

  class IndexIterator {
   public:
    enum End { END };

    IndexIterator(End /*end*/ = END) : state_() {}

    friend bool operator==(const IndexIterator& left, const IndexIterator& right) {
      return left.state_.map == right.state_.map && left.state_.position == right.state_.position;
    }
    friend bool operator!=(const IndexIterator& left, const IndexIterator& right) {
      return !(left == right);
    }

   private:
    friend class Value;
    hawk_val_map_itr_t state_;
  };

  Value() = default;
  Value(Run& run) : link_(run.link_) {}
  Value(Run* run) { bind(run); }
  Value(const Value& other) { take(other.link_, other.toVal()); }
  Value& operator=(const Value& other) {
    if (this != &other) take(other.link_, other.toVal());
    return *this;
  }
  ~Value() { clear(); }

  void clear() {
    if (rtx() != nullptr) hawk_rtx_refdownval(rtx(), value_);
    value_ = nullptr;
    capacity_ = 0;
  }

  operator hawk_val_t*() const { return toVal(); }
  hawk_val_t* toVal() const { return isSet() ? value_ : hawk_rtx_makenilval(nullptr); }
  int getType() const { return isSet() ? hawk_rtx_getvaltype(rtx(), value_) : HAWK_VAL_NIL; }
  const hawk_ooch_t* getTypeName() const { return hawk_get_val_type_name(toVal()); }

  // Returns 0 having set `integer`, 1 having set `real`, or -1.
  int getNum(hawk_int_t* integer, hawk_flt_t* real) const {
    return isSet() ? hawk_rtx_valtonum(rtx(), value_, integer, real) : getInt(integer);
  }
  int getInt(hawk_int_t* number) const {
    *number = 0;
    return isSet() ? hawk_rtx_valtoint(rtx(), value_, number) : 0;
  }
  int getFlt(hawk_flt_t* number) const {
    *number = 0;
    return isSet() ? hawk_rtx_valtoflt(rtx(), value_, number) : 0;
  }
  // The text lasts while this Value keeps its value. `length` may be null.
  int getStr(const hawk_ooch_t** text, hawk_oow_t* length) const {
    int result = -1;
    if (!hadMemory([&] { result = copyText(); })) hawk_rtx_seterrnum(rtx(), nullptr, HAWK_ENOMEM);
    *text = copiedText(length);
    return result;
  }
  int getMbs(const hawk_bch_t** bytes, hawk_oow_t* length) const { return getStr(bytes, length); }

  // These give 0 or the empty text where the three above fail.
  hawk_int_t toInt() const {
    hawk_int_t number;
    getInt(&number);
    return number;
  }
  hawk_flt_t toFlt() const {
    hawk_flt_t number;
    getFlt(&number);
    return number;
  }
  const hawk_ooch_t* toStr(hawk_oow_t* length) const {
    copyText();
    return copiedText(length);
  }
  const hawk_bch_t* toMbs(hawk_oow_t* length) const { return toStr(length); }

  int setVal(hawk_val_t* value) { return rtx() != nullptr ? take(link_, value) : -1; }
  int setInt(hawk_int_t number) { return setVal(make(hawk_rtx_makeintval, number)); }
  int setFlt(hawk_flt_t number) { return setVal(make(hawk_rtx_makefltval, number)); }
  int setStr(const hawk_bch_t* text, hawk_oow_t length, bool numeric = false) {
    return setVal(makeText(text, length, numeric));
  }
  int setStr(const hawk_bch_t* text, bool numeric = false) {
    return setStr(text, hawk_count_bcstr(text), numeric);
  }
  int setMbs(const hawk_bch_t* bytes, hawk_oow_t length) {
    return setVal(make(hawk_rtx_makembsvalwithbchars, bytes, length));
  }
  int setMbs(const hawk_bch_t* bytes) { return setMbs(bytes, hawk_count_bcstr(bytes)); }

  // Maps. A setter turns any other value into one. A missing member is nil.

  bool isIndexed() const { return getType() == HAWK_VAL_MAP; }
  int getIndexed(const Index& index, Value* member) const {
    return lend(isIndexed() ? hawk_rtx_getmapvalfld(rtx(), value_, index.pointer(), index.length())
                            : nullptr,
                *member);
  }
  int setIndexedVal(const Index& index, hawk_val_t* member) {
    if (becomeMap() < 0) return -1;
    return status(hawk_rtx_setmapvalfld(rtx(), value_, index.pointer(), index.length(), member));
  }
  int setIndexedInt(const Index& index, hawk_int_t number) {
    return put(index, make(hawk_rtx_makeintval, number));
  }
  int setIndexedFlt(const Index& index, hawk_flt_t number) {
    return put(index, make(hawk_rtx_makefltval, number));
  }
  int setIndexedStr(const Index& index, const hawk_bch_t* text, hawk_oow_t length,
                    bool numeric = false) {
    return put(index, makeText(text, length, numeric));
  }
  int setIndexedStr(const Index& index, const hawk_bch_t* text, bool numeric = false) {
    return setIndexedStr(index, text, hawk_count_bcstr(text), numeric);
  }
  int setIndexedMbs(const Index& index, const hawk_bch_t* bytes, hawk_oow_t length) {
    return put(index, make(hawk_rtx_makembsvalwithbchars, bytes, length));
  }
  int setIndexedMbs(const Index& index, const hawk_bch_t* bytes) {
    return setIndexedMbs(index, bytes, hawk_count_bcstr(bytes));
  }
  // Both count the members, and are -1 for any other value.
  hawk_ooi_t getIndexedSize() const {
    return isIndexed() ? hawk_rtx_countvalflds(rtx(), value_) : -1;
  }
  hawk_ooi_t getIndexedLength() const { return getIndexedSize(); }
  IndexIterator getFirstIndex(Index* index) const {
    IndexIterator first;
    return arrive(isIndexed() ? hawk_rtx_getfirstmapvalitr(rtx(), value_, &first.state_) : nullptr,
                  *index);
  }
  IndexIterator getNextIndex(Index* index, const IndexIterator& current) const {
    IndexIterator next = current;
    const bool valid = isIndexed() && current.state_.map == value_;
    return arrive(valid ? hawk_rtx_getnextmapvalitr(rtx(), value_, &next.state_) : nullptr, *index);
  }

  // Arrays, likewise. For any other value the three counts are -1.

  bool isArrayed() const { return getType() == HAWK_VAL_ARR; }
  int getArrayed(hawk_ooi_t index, Value* member) const {
    return lend(isArrayed() ? hawk_rtx_getarrvalfld(rtx(), value_, index) : nullptr, *member);
  }
  int setArrayedVal(hawk_ooi_t index, hawk_val_t* member) {
    return becomeArray() < 0 ? -1 : status(hawk_rtx_setarrvalfld(rtx(), value_, index, member));
  }
  int scaleArrayed(hawk_ooi_t capacity) {
    if (becomeArray() < 0 || hawk_rtx_scalearrval(rtx(), value_, capacity) < 0) return -1;
    capacity_ = capacity;
    return 0;
  }
  // The highest index plus 1.
  hawk_ooi_t getArrayedSize() const {
    return isArrayed() ? hawk_rtx_getarrvalsize(rtx(), value_) : -1;
  }
  // The number of elements that are set.
  hawk_ooi_t getArrayedLength() const {
    return isArrayed() ? hawk_rtx_countvalflds(rtx(), value_) : -1;
  }
  // The array has room for at least this many.
  hawk_ooi_t getArrayedCapa() const {
    return isArrayed() ? std::max(capacity_, getArrayedSize()) : -1;
  }

  int setVal(Run* run, hawk_val_t* value) { return bind(run).setVal(value); }
  int setInt(Run* run, hawk_int_t number) { return bind(run).setInt(number); }
  int setFlt(Run* run, hawk_flt_t number) { return bind(run).setFlt(number); }
  int setStr(Run* run, const hawk_bch_t* text, hawk_oow_t length, bool numeric = false) {
    return bind(run).setStr(text, length, numeric);
  }
  int setStr(Run* run, const hawk_bch_t* text, bool numeric = false) {
    return bind(run).setStr(text, numeric);
  }
  int setMbs(Run* run, const hawk_bch_t* bytes, hawk_oow_t length) {
    return bind(run).setMbs(bytes, length);
  }
  int setMbs(Run* run, const hawk_bch_t* bytes) { return bind(run).setMbs(bytes); }
  int setIndexedVal(Run* run, const Index& index, hawk_val_t* member) {
    return bind(run).setIndexedVal(index, member);
  }
  int setIndexedInt(Run* run, const Index& index, hawk_int_t number) {
    return bind(run).setIndexedInt(index, number);
  }
  int setIndexedFlt(Run* run, const Index& index, hawk_flt_t number) {
    return bind(run).setIndexedFlt(index, number);
  }
  int setIndexedStr(Run* run, const Index& index, const hawk_bch_t* text, hawk_oow_t length,
                    bool numeric = false) {
    return bind(run).setIndexedStr(index, text, length, numeric);
  }
  int setIndexedStr(Run* run, const Index& index, const hawk_bch_t* text, bool numeric = false) {
    return bind(run).setIndexedStr(index, text, numeric);
  }
  int setIndexedMbs(Run* run, const Index& index, const hawk_bch_t* bytes, hawk_oow_t length) {
    return bind(run).setIndexedMbs(index, bytes, length);
  }
  int setIndexedMbs(Run* run, const Index& index, const hawk_bch_t* bytes) {
    return bind(run).setIndexedMbs(index, bytes);
  }
  int setArrayedVal(Run* run, hawk_ooi_t index, hawk_val_t* member) {
    return bind(run).setArrayedVal(index, member);
  }
  int scaleArrayed(Run* run, hawk_ooi_t capacity) { return bind(run).scaleArrayed(capacity); }

 private:
  hawk_rtx_t* rtx() const { return link_ ? *link_ : nullptr; }
  bool isSet() const { return value_ != nullptr && rtx() != nullptr; }
  static int status(const hawk_val_t* result) { return result != nullptr ? 0 : -1; }

  int copyText() const {
    text_.clear();
    if (!isSet()) return 0;
    hawk_oow_t size = 0;
    const auto endLoan = [this](hawk_bch_t* text) { hawk_rtx_freevalbcstr(rtx(), value_, text); };
    const std::unique_ptr<hawk_bch_t, decltype(endLoan)> lent(
        hawk_rtx_getvalbcstr(rtx(), value_, &size), endLoan);
    if (!lent) return -1;
    text_.assign(lent.get(), size);
    return 0;
  }
  const hawk_bch_t* copiedText(hawk_oow_t* length) const {
    if (length != nullptr) *length = text_.size();
    return text_.c_str();
  }

  Value& bind(Run* run) {
    if (run != nullptr && run->link_ != link_) {
      clear();
      link_ = run->link_;
    }
    return *this;
  }

  // Fails for the null of a failed call.
  int take(const Run::Link& link, hawk_val_t* value) {
    if (value == nullptr) return -1;
    if (link && *link != nullptr) hawk_rtx_refupval(*link, value);
    clear();
    link_ = link;
    value_ = value;
    return 0;
  }

  int lend(hawk_val_t* member, Value& into) const {
    if (member != nullptr) return into.take(link_, member);
    if ((isIndexed() || isArrayed()) && hawk_rtx_geterrnum(rtx()) == HAWK_ENOMEM) {
      return -1;
    }
    into.clear();
    return 0;
  }

  template <typename Make, typename... Arguments>
  hawk_val_t* make(Make maker, Arguments... arguments) const {
    return rtx() != nullptr ? maker(rtx(), arguments...) : nullptr;
  }
  hawk_val_t* makeText(const hawk_bch_t* text, hawk_oow_t length, bool numeric) const {
    return make(numeric ? hawk_rtx_makenstrvalwithbchars : hawk_rtx_makestrvalwithbchars, text,
                length);
  }

  int becomeMap() { return isIndexed() ? 0 : setVal(make(hawk_rtx_makemapval)); }
  int becomeArray() { return isArrayed() ? 0 : setVal(make(hawk_rtx_makearrval, -1)); }
  int put(const Index& index, hawk_val_t* fresh) {
    if (fresh == nullptr || becomeMap() < 0) return -1;
    return hawk_rtx_putvalatkey(rtx(), value_, index.pointer(), index.length(), fresh);
  }

  static IndexIterator arrive(const hawk_val_map_itr_t* state, Index& index) {
    IndexIterator iterator;
    if (state != nullptr) {
      iterator.state_ = *state;
      index = Index(state->key.ptr, state->key.len);
    }
    return iterator;
  }

  Run::Link link_;
  hawk_val_t* value_ = nullptr;
  hawk_ooi_t capacity_ = 0;
  mutable std::string text_;
};

int Run::getGlobal(int id, Value& value) const {
  return value.setVal(const_cast<Run*>(this), hawk_rtx_getgbl(rtx(), id));
}

int Run::setGlobal(int id, const Value& value) { return store(id, value.toVal()); }

}  // namespace detail
}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)
