//! The roles of the rules inside a `bits` or `layout` declaration.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataRole {
    BitField,
    SignedBits,
    BitRange,
    ValueNames,
    LittleEndian,
    BigEndian,
    ChosenOrder,
    LayoutField,
    Alignment,
    FieldType,
    TypeName,
    ItemCount,
    LastItem,
    SizeLimit,
    DataOffset,
    TypeIf,
    TypeMatch,
    TypeArm,
}

impl DataRole {
    pub fn of(rule: &str) -> Option<Self> {
        Some(match rule {
            "bit_field" => Self::BitField,
            "signed_bits" => Self::SignedBits,
            "bit_range" => Self::BitRange,
            "value_names" => Self::ValueNames,
            "little_endian" => Self::LittleEndian,
            "big_endian" => Self::BigEndian,
            "chosen_order" => Self::ChosenOrder,
            "layout_field" => Self::LayoutField,
            "alignment" => Self::Alignment,
            "field_type" => Self::FieldType,
            "type_name" => Self::TypeName,
            "item_count" => Self::ItemCount,
            "last_item" => Self::LastItem,
            "size_limit" => Self::SizeLimit,
            "data_offset" => Self::DataOffset,
            "type_if" => Self::TypeIf,
            "type_match" => Self::TypeMatch,
            "type_arm" => Self::TypeArm,
            _ => return None,
        })
    }
}
