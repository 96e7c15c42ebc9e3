--TEST--
The drop-in answers seeded calls as WordPress's own cache does, from one request to the next
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\WordPress\RandomCalls;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

foreach (['one blog' => false, 'multisite' => true] as $label => $multisite) {
    $site = new Site(posts: 0, multisite: $multisite);
    echo "$label: ", RandomCalls::compare($site, [$site->machine()]), "\n";
}
?>
--EXPECT--
one blog: 6000 answers agree
multisite: 6000 answers agree
