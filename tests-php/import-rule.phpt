--TEST--
The check of imports passes what the rule allows, and names what it forbids
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/support/autoload.php';

function check(string $label, array $files): void
{
    $folder = TempDir::create();
    mkdir("$folder/low");
    $files += ['lib.rs' => '', 'top.rs' => '', 'low/mod.rs' => '', 'low/a.rs' => '', 'low/b.rs' => ''];
    foreach ($files as $name => $code) {
        file_put_contents("$folder/$name", $code);
    }
    $script = __DIR__ . '/../scripts/imports/check.php';
    $outcome = Php::startFile($script, ['zm_cache' => false], [$folder, 'top,peer', 'low'])->wait();
    echo "$label: $outcome->status\n", str_replace("$folder:", ' ', $outcome->stdout), $outcome->stderr;
}

check('downwards', ['top.rs' => 'use crate::low::a::A;', 'low/a.rs' => 'use super::b::B;']);
check('a mod.rs and its child', ['low/mod.rs' => 'pub use a::A;', 'low/a.rs' => 'use super::Shared;']);
check('a comment and a test', ['low/a.rs' => "// crate::top\n#[cfg(test)]\nmod tests {\n    use crate::top;\n}\n"]);
check('upwards, in a group', ['low/a.rs' => "use crate::{\n    low::b,\n    top::{self, T},\n};"]);
check('upwards, without a use', ['low/a.rs' => 'fn f() { super::super::top::g() }']);
check('no layer', ['other.rs' => '']);
check('a circle in one layer', ['top.rs' => 'use crate::peer;', 'peer.rs' => 'use crate::top;']);
check('a circle of three, through a mod.rs', [
    'low/mod.rs' => 'pub use self::a::{A as Renamed, Other};',
    'low/a.rs' => 'use super::b::B;',
    'low/b.rs' => 'use crate::low::c;',
    'low/c.rs' => 'use super::Renamed;',
]);
?>
--EXPECT--
downwards: 0
a mod.rs and its child: 0
a comment and a test: 0
upwards, in a group: 1
  crate::low::a imports crate::top, which is in a higher layer
upwards, without a use: 1
  crate::low::a imports crate::top, which is in a higher layer
no layer: 1
  crate::other has no layer
a circle in one layer: 1
  crate::peer imports crate::top, which leads back to crate::peer
  crate::top imports crate::peer, which leads back to crate::top
a circle of three, through a mod.rs: 1
  crate::low::a imports crate::low::b, which leads back to crate::low::a
  crate::low::b imports crate::low::c, which leads back to crate::low::b
  crate::low::c imports crate::low::a, which leads back to crate::low::c
